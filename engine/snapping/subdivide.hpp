#pragma once

// Adding vertices along arcs of the sphere. It is done before the overlay, so that the new vertices
// fall under all its promises.

#include "acetate/detail/rounding/grid.hpp"
#include "acetate/engine/context.hpp"
#include "acetate/engine/layers/shapes.hpp"

namespace acetate::detail {

/// With no edge longer than `step` radians.
Shapes densified(const Shapes& layer, double step, const Context& context);

/// With no edge that spans over a quarter turn of longitude once it is snapped. A wider one could
/// swing round the far side of the globe.
Shapes split_wide_edges(const Shapes& layer, const Grid& grid, const Context& context);

}  // namespace acetate::detail
