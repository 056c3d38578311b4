#pragma once

// Questions to the history of a written result.

#include <cstdint>
#include <string>
#include <vector>

#include "acetate/engine/numeric/xy.hpp"

namespace acetate {

/// One entry of a history: a face's link to a source feature.
struct Origin {
  std::int64_t input = 0;
  std::string source;
  std::string layer;
  std::int64_t fid = 0;
  double area = 0;
  double share = 0;

  /// Where that feature came from, if its layer is itself a result with a history.
  std::vector<Origin> origins;

  bool absorbed = false;  ///< This ground came to the face as a sliver or an overlap.
  double length = 0;      ///< In place of the area, for a line.
};

struct FaceHistory {
  std::int64_t face_id = 0;
  std::vector<Origin> origins;
};

struct Explanation {
  std::vector<FaceHistory> faces;
  std::vector<std::string> notices;
};

/// Where a face came from. `output` is a result's file, with `|layername=NAME` if need be.
Explanation explain_face(const std::string& output, std::int64_t face_id);

/// The same for each face at a point, given in the layer's coordinates.
Explanation explain_point(const std::string& output, XY point);

/// What became of a source feature: its faces, each with only the origins that lead to it. `input`
/// is a number or letter, or the file or layer name of an input anywhere in the chain.
Explanation explain_source(const std::string& output, const std::string& input, std::int64_t fid);

std::string to_json(const Explanation& explanation);

}  // namespace acetate
