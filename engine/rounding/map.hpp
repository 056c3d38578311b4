#pragma once

#include "acetate/engine/overlay/labels.hpp"

namespace acetate::detail {

/// An overlay of layers as it will be written: rounded to doubles, and labelled.
struct Map {
  Topology topology;
  Table<Vertex, XY> coordinates;
  EdgeSources sources;
  FeatureNumbers features;
  Covers covers;

  /// The input features that are not valid polygons, in ascending order.
  std::vector<Index> invalid_features;

  /// The size of the exact arrangement, before rounding.
  struct Counts {
    std::size_t vertices = 0;
    std::size_t edges = 0;
    std::size_t faces = 0;
  } exact;
};

/// Sweeps, labels and rounds. Takes the layers so as to free them early.
template <Geometry G>
Map make_map(std::vector<Shapes> layers, const Context& context);

}  // namespace acetate::detail
