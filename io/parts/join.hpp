#pragma once

#include <unordered_map>

#include "acetate/io/parts/plan.hpp"

namespace acetate::io {

/// What the parts have made together.
struct JoinedParts {
  /// A row that crosses, with its geometry in the store `joined`.
  struct Row : StoredRow {
    std::vector<FeatureKey> sources;
  };

  std::vector<Strip> strips;
  std::vector<std::vector<Row>> rows;  ///< Of each slab, those that begin in it, in order.
  std::unordered_map<FeatureKey, double> areas;  ///< Of the features that cross.

  std::vector<StoredFeature> invalid;
  std::vector<StoredFeature> vanished;
  double largest_move = 0;

  std::size_t part_bytes = 0;
  std::size_t crossing_bytes = 0;
};

/// Joins the finished parts of a plan's folder, with at most `most_edges` in memory unless one row
/// has more.
JoinedParts join_parts(const std::filesystem::path& folder, const PartsPlan& plan,
                       detail::GeometryType type, std::size_t most_edges, const Context& context);

}  // namespace acetate::io
