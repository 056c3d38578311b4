#pragma once

#include "acetate/detail/planning/extents.hpp"
#include "acetate/engine/overlay/operation.hpp"

namespace acetate::detail {

/// Empties the features whose polygons cannot touch anything that the operation keeps, and updates
/// their extents. Features keep their numbers, and their lines and points. Returns how many there
/// were. A layer is left alone unless it would lose at least the share `least` of its features.
std::size_t cull(std::span<Shapes> layers, std::span<PolygonExtents> extents, Operation operation,
                 Surface surface, double least);

/// Copies the rings of a feature to the last feature of another layer.
void copy_rings(const Shapes& from, Index feature, Shapes& to);

}  // namespace acetate::detail
