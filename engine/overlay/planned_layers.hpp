#pragma once

#include <map>

#include "acetate/detail/overlay/arrange_and_round.hpp"
#include "acetate/detail/planning/cascade.hpp"

namespace acetate::detail {

/// The layers of an overlay as the planner sees them. Features are numbered through all the layers.
template <Geometry G>
struct PlannedLayers {
  [[nodiscard]] const Bounds& extent(Index feature) const {
    const Index layer = numbers.layer_of(feature);
    return extents[layer].of_feature[feature - numbers.first_of(layer)];
  }

  std::vector<Shapes> shapes;
  FeatureNumbers numbers;
  std::vector<PolygonExtents> extents;

  /// The features that stand for a union. Each has a placeholder for its one ring.
  std::map<Index, ExactBorder<G>> unions;
};

}  // namespace acetate::detail
