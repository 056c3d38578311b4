#pragma once

// Reads the history of a written result, to find where a face came from or where a feature went.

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

  /// The origins of the source feature, if its layer is itself a result with a history.
  std::vector<Origin> origins;

  bool absorbed = false;  ///< The face absorbed this area as a sliver or an overlap.
  double length = 0;      ///< Takes the place of the area for a line.
};

struct FaceHistory {
  std::int64_t face_id = 0;
  std::vector<Origin> origins;
};

struct Explanation {
  std::vector<FaceHistory> faces;
  std::vector<std::string> notices;
};

/// Returns the source features of a face. `output` is the file of a result, with `|layername=NAME`
/// if need be.
Explanation explain_face(const std::string& output, std::int64_t face_id);

/// Returns the source features of each face at a point, which is in the layer's coordinates.
Explanation explain_point(const std::string& output, XY point);

/// Returns the faces that a source feature went into, each with only the origins that lead to that
/// feature. `input` is a number or letter, or the file or layer name of an input anywhere in the
/// chain of results.
Explanation explain_source(const std::string& output, const std::string& input, std::int64_t fid);

std::string to_json(const Explanation& explanation);

}  // namespace acetate
