#pragma once

#include "acetate/detail/sweep/curves.hpp"
#include "acetate/engine/context.hpp"

namespace acetate::detail {

/// The vertical decomposition, which the sweep finds along with the arrangement.
struct VerticalNeighbours {
  /// The edges straight below and above each vertex, or none.
  Table<Vertex, Edge> below;
  Table<Vertex, Edge> above;

  /// The face at the top of the left side of the parameter rectangle. Face 0 is at its bottom.
  Face top_face{};
};

template <Geometry G>
struct Swept {
  Subdivision<G> subdivision;
  VerticalNeighbours neighbours;
  Array<Vertex> vertex_of_point;  ///< Empty unless `Curves::track_points`.
};

/// Builds the arrangement of any curves. `sweep_impl.hpp` explains how.
///
/// 1. Any finite input is taken as it is: vertical, overlapping and repeated pieces, ends on other
///    pieces, any number of pieces through one point.
/// 2. Vertices are numbered in sweep order, except that poles and the vertex at infinity come last.
///    Edges are numbered by their left ends, bottom to top, and faces by their first edges.
/// 3. The result is the same, index for index, for any number of slabs and threads.
///
/// The library's own models are compiled into it. For another model, include `model.hpp`.
template <Geometry G>
Swept<G> sweep(Curves<G> curves, const Context& context);

template <Geometry G>
using EventVisitor = std::function<void(const typename G::Point&, std::span<const Index> curves)>;

/// Sweeps without building anything, and visits each vertex with the curves through it, in
/// ascending order. `isolated_points` pairs the index of each isolated point with the number of its
/// curve.
template <Geometry G>
void for_each_event(Curves<G> curves, std::span<const std::pair<Index, Index>> isolated_points,
                    const Context& context, const EventVisitor<G>& visit);

/// Describes the first way in which a subdivision is not the arrangement of its own edges and
/// vertices, or returns an empty string.
template <Geometry G>
std::string find_fault(const Subdivision<G>& subdivision);

}  // namespace acetate::detail
