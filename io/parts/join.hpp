#pragma once

#include <unordered_map>

#include "acetate/io/parts/plan.hpp"

namespace acetate::io {

/// The combined results of all parts, once the rows that cross between strips have been joined.
struct JoinedParts {
  /// A row that crossed between strips. Its geometry is in the file `joined`.
  struct Row : StoredRow {
    std::vector<FeatureKey> sources;
  };

  std::vector<Strip> strips;
  /// For each strip, the joined rows that begin in that strip, in order.
  std::vector<std::vector<Row>> rows;
  /// The whole areas of the features that cross between strips.
  std::unordered_map<FeatureKey, double> areas;

  std::vector<StoredFeature> invalid;
  std::vector<StoredFeature> vanished;
  double largest_move = 0;

  std::size_t part_bytes = 0;
  std::size_t crossing_bytes = 0;
};

/// Joins the finished parts in a plan's folder. At most `most_edges` edges are in memory at a time,
/// unless a single row has more.
JoinedParts join_parts(const std::filesystem::path& folder, const PartsPlan& plan,
                       detail::GeometryType type, std::size_t most_edges, const Context& context);

}  // namespace acetate::io
