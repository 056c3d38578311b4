#pragma once

// Finds where a curve fits among the edges round a vertex, in time linear in the degree.
// Anticlockwise, the curves that leave to the right come bottom to top, and then the curves that
// leave to the left come top to bottom. At a pole or at infinity, curves are ordered by where they
// reach the side.

#include "acetate/detail/topology/subdivision.hpp"

namespace acetate::detail {

/// A curve as it leaves a vertex.
template <Geometry G>
struct OutgoingCurve {
  typename G::Curve curve;
  bool rightward;
};

/// Compares two curves that leave a point anticlockwise, from a direction that is fixed for that
/// point.
template <Geometry G>
Sign compare_anticlockwise(const OutgoingCurve<G>& a, const OutgoingCurve<G>& b,
                           const typename G::Point& at) {
  if constexpr (HasBorder<G>) {
    if (G::border(at) != Border::none) {
      const auto end_a = G::border_end(a.curve, !a.rightward);
      const auto end_b = G::border_end(b.curve, !b.rightward);
      const Border side = G::border(end_a);
      if (side != G::border(end_b)) return sign_of_difference(side, G::border(end_b));
      const bool reversed = side == Border::bottom || side == Border::right;
      return reversed ? G::compare(end_b, end_a) : G::compare(end_a, end_b);
    }
  }
  if (a.rightward != b.rightward) return a.rightward ? Sign::negative : Sign::positive;
  return a.rightward ? G::compare_right(a.curve, b.curve, at)
                     : G::compare_left(b.curve, a.curve, at);
}

/// The sector between two consecutive edges round a vertex that an outgoing curve lies in.
struct Wedge {
  Halfedge clockwise;  ///< The next half-edge clockwise, or none if the vertex is isolated.
  bool overlaps;       ///< The curve runs along that half-edge.
  Face face;
};

template <Geometry G>
Wedge find_wedge(const Subdivision<G>& map, Vertex v, const OutgoingCurve<G>& outgoing) {
  const Topology& topology = map.topology;
  if (topology.anchors[v].is_isolated()) return {none<Halfedge>, false, topology.face(v)};
  const auto outgoing_along = [&](Halfedge h) {
    return OutgoingCurve<G>{map.curve(edge(h)), is_forward(h)};
  };
  const auto& at = map.points[v];
  // Clockwise, each edge compares less than the edge before it, except once, where the order wraps
  // round. Stop at the step that passes the outgoing curve, by either kind of step.
  Halfedge before = topology.anchors[v].halfedge();
  Sign order_before = compare_anticlockwise(outgoing_along(before), outgoing, at);
  for (;;) {
    const Halfedge h = topology.clockwise(before);
    const Sign order = compare_anticlockwise(outgoing_along(h), outgoing, at);
    const bool passed =
        order == order_before
            ? compare_anticlockwise(outgoing_along(h), outgoing_along(before), at) != Sign::negative
            : order == Sign::negative && order_before == Sign::positive;
    if (order == Sign::zero || (passed && order_before != Sign::zero)) {
      return {h, order == Sign::zero, topology.face(h)};
    }
    if (order_before == Sign::zero) return {before, true, topology.face(before)};
    before = h;
    order_before = order;
  }
}

/// The face straight above or below a vertex from which no edge runs that way. It is the face of
/// the first half-edge clockwise from the vertical.
template <Geometry G>
Face face_above_or_below(const Subdivision<G>& map, Vertex v, bool above) {
  Halfedge first = none<Halfedge>;
  const auto is_before_first = [&](Halfedge h) {
    if (is_forward(h) != is_forward(first)) return is_forward(h) == above;
    return compare_anticlockwise<G>({map.curve(edge(h)), is_forward(h)},
                                    {map.curve(edge(first)), is_forward(first)},
                                    map.points[v]) == Sign::positive;
  };
  map.topology.for_each_leaving(v, [&](Halfedge h) {
    if (first == none<Halfedge> || is_before_first(h)) first = h;
  });
  return first == none<Halfedge> ? map.topology.face(v) : map.topology.face(first);
}

}  // namespace acetate::detail
