#pragma once

#include "acetate/engine/overlay/labels.hpp"
#include "acetate/engine/overlay/operation.hpp"
#include "acetate/engine/support/disjoint_sets.hpp"

namespace acetate::detail {

/// The rows of a result, in the order of their first faces: west to east.
struct Rows {
  Lists<Index> sources;  ///< The features that each row names, in ascending order.
  Lists<Index> cells;    ///< The numbers of its faces.

  /// For each entry of `sources`, how much of the row that feature has. Empty if all have it all.
  std::vector<double> source_sizes;

  [[nodiscard]] Index size() const { return sources.size(); }
};

/// The features that an operation names on a face with this cover. None if it drops the face.
std::span<const Index> named_features(Operation operation, std::span<const Index> cover,
                                      const FeatureNumbers& features);

/// Joins the faces across each edge that has the same features named on both sides, or none.
Partition named_alike(const Topology& topology, const Covers& covers,
                      const FeatureNumbers& features, Operation operation);

Rows select_rows(const Topology& topology, const Covers& covers, const FeatureNumbers& features,
                 Operation operation, RowMode mode, const Context& context);

}  // namespace acetate::detail
