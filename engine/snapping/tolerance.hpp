#pragma once

#include "acetate/detail/geometry/ruler.hpp"
#include "acetate/engine/context.hpp"
#include "acetate/engine/layers/shapes.hpp"

namespace acetate::detail {

struct Snapped {
  std::vector<Shapes> layers;
  double largest_move = 0;
};

/// Joins the vertices and edges of some layers that are closer than `tolerance`.
///
/// 1. What is near nothing else stays, bit for bit.
/// 2. A vertex comes to the vertex or edge of an earlier layer, and not that to it.
/// 3. Nothing moves as far as twice the tolerance: once to join the inputs, and once to join the
///    crossings that they then have.
///
/// On the sphere no edge may be longer than a quarter turn.
template <Geometry G>
Snapped snap_layers(std::span<const Shapes> layers, double tolerance, const Ruler& ruler,
                    const Context& context);

}  // namespace acetate::detail
