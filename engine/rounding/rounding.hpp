#pragma once

#include "acetate/detail/rounding/grid.hpp"
#include "acetate/detail/sweep/sweep.hpp"

namespace acetate::detail {

/// Moves every vertex to the nearest representable point, or point of the grid if there is one.
///
/// 1. Vertices that are such points stay where they are, and no other place gains a vertex.
/// 2. No edge strays farther from its curve than a vertex moves: half an ulp or cell in each
/// coordinate.
/// 3. The result is an arrangement. Faces may collapse and edges merge, but edges never cross.
/// 4. Edges keep their sources.
///
/// Returns false if moving the vertices was enough, so that the topology is unchanged.
template <Geometry G>
bool round_to_doubles(Swept<G>& swept, const Grid& grid, const Context& context);

}  // namespace acetate::detail
