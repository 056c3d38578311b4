#pragma once

#include "acetate/detail/support/box_tree.hpp"
#include "acetate/engine/geometry/concept.hpp"
#include "acetate/engine/layers/shapes.hpp"

namespace acetate::detail {

/// A box that holds a line, or a ring and all that it encloses. On the sphere it is in longitude
/// and latitude, and two things that meet always have boxes that meet, at the antimeridian and the
/// poles too. Rings there must enclose their smaller side.
Bounds extent_of(std::span<const XY> points, Surface surface);

/// The boxes of a layer's polygons.
struct PolygonExtents {
  PolygonExtents(const Shapes& layer, Surface surface);

  Array<Bounds> of_ring;
  Array<Bounds> of_feature;  ///< Empty for a feature without rings.
};

inline bool is_empty(const Bounds& box) { return box.low[0] > box.high[0]; }

/// Whether the polygons of a layer lie, on average, at least `depth` deep where their borders run.
/// A coverage lies one deep at most. This is an estimate from a fixed sample of the vertices.
bool lies_deep(const Shapes& layer, const PolygonExtents& extents, std::size_t depth);

}  // namespace acetate::detail
