#pragma once

#include "acetate/detail/geometry/ruler.hpp"
#include "acetate/engine/context.hpp"
#include "acetate/engine/layers/shapes.hpp"

namespace acetate::detail {

struct Snapped {
  std::vector<Shapes> layers;
  double largest_move = 0;
};

/// Snaps together the vertices and edges of the layers that are closer than `tolerance`.
///
/// 1. Geometry that is near nothing else is unchanged, bit for bit.
/// 2. A vertex of a later layer moves to the vertex or edge of an earlier layer, not the reverse.
/// 3. Nothing moves as far as twice the tolerance. It moves once when the input vertices are
///    snapped, and once more when the remaining crossings are.
///
/// On the sphere no edge may be longer than 90 degrees.
template <Geometry G>
Snapped snap_layers(std::span<const Shapes> layers, double tolerance, const Ruler& ruler,
                    const Context& context);

}  // namespace acetate::detail
