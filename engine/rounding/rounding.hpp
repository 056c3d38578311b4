#pragma once

#include "acetate/detail/rounding/grid.hpp"
#include "acetate/detail/sweep/sweep.hpp"

namespace acetate::detail {

/// Moves every vertex to the nearest point that doubles can represent or, if there is a grid, to
/// the nearest grid point.
///
/// 1. A vertex that is already such a point stays where it is, and no new vertex is made.
/// 2. No edge strays farther from its curve than a vertex moves: half an ulp, or half a cell, in
///    each coordinate.
/// 3. The result is an arrangement. Faces may collapse and edges merge, but edges never cross.
/// 4. Edges keep their sources.
///
/// Returns whether the topology was rebuilt, in which case the faces must be labelled again.
template <Geometry G>
bool round_to_doubles(Swept<G>& swept, const Grid& grid, const Context& context);

}  // namespace acetate::detail
