#pragma once

#include "acetate/engine/overlay/labels.hpp"
#include "acetate/engine/overlay/operation.hpp"

namespace acetate::detail {

/// The rows of a result, in the order of their first faces: west to east.
struct Rows {
  Lists<Index> sources;  ///< The features that each row names, in ascending order.
  Lists<Face> faces;

  [[nodiscard]] Index size() const { return sources.size(); }
};

/// The features that an operation names on a face with this cover. None if it drops the face.
std::span<const Index> named_features(Operation operation, std::span<const Index> cover,
                                      const FeatureNumbers& features);

Rows select_rows(const Topology& topology, const Covers& covers, const FeatureNumbers& features,
                 Operation operation, RowMode mode, const Context& context);

}  // namespace acetate::detail
