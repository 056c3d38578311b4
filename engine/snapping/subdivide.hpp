#pragma once

// Adds vertices along the great-circle edges of a layer. This is done before the overlay, so that
// the overlay's guarantees hold for the new vertices too. The cost is linear in the result's size.

#include "acetate/detail/rounding/grid.hpp"
#include "acetate/engine/context.hpp"
#include "acetate/engine/layers/shapes.hpp"

namespace acetate::detail {

/// Returns a copy of the layer with no edge longer than `step` radians.
Shapes densified(const Shapes& layer, double step, const Context& context);

/// Returns a copy of the layer in which no edge spans more than 90 degrees of longitude once its
/// ends are snapped to the grid. Snapping could swing a wider edge round the far side of the globe.
Shapes split_wide_edges(const Shapes& layer, const Grid& grid, const Context& context);

}  // namespace acetate::detail
