#pragma once

#include "acetate/detail/planning/extents.hpp"

namespace acetate::detail {

/// Sets of layers. A feature matters only if it meets some layer of each set.
using BoundingSets = std::vector<std::vector<Index>>;

/// Empties the features whose polygons cannot matter, given the `bounds` of each layer, and updates
/// their extents. Features keep their numbers, and their lines and points. Returns how many there
/// were. A layer is left alone unless it would lose at least the share `least` of its features.
std::size_t cull(std::span<Shapes> layers, std::span<PolygonExtents> extents,
                 std::span<const BoundingSets> bounds, Surface surface, double least);

/// Copies the rings of a feature to the last feature of another layer.
void copy_rings(const Shapes& from, Index feature, Shapes& to);

}  // namespace acetate::detail
