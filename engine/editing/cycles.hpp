#pragma once

// Decides which side of a cycle a point is on, by the even-odd rule, in time linear in the cycle.
//
// Face 0 holds the bottom left corner of the parameter rectangle, and a cycle encloses a point if
// it separates the point from that corner. Take the path from the corner along the bottom side and
// then up the sweep line to the point. The cycle encloses the point exactly if it crosses that path
// an odd number of times. This holds on the sphere as well as in the plane.

#include "acetate/detail/topology/subdivision.hpp"

namespace acetate::detail {

template <Geometry G>
class Cycle {
 public:
  using Point = typename G::Point;

  Cycle(const Subdivision<G>& map, Halfedge first) : map_(map), first_(first) {
    if constexpr (has_box) {
      map.topology.for_each_in_cycle(first, [&](Halfedge h) {
        const XY at = G::coordinates(map.points[map.topology.origin(h)]);
        low_ = {std::min(low_.x, at.x), std::min(low_.y, at.y)};
        high_ = {std::max(high_.x, at.x), std::max(high_.y, at.y)};
      });
    }
  }

  /// Whether the cycle encloses the face on its left, as an outer boundary does.
  [[nodiscard]] bool is_outer() const {
    const EdgeEnds<G> ends(map_, edge(first_));
    const auto own = map_.curve(edge(first_));
    return crossings_are_odd(ends.left(), [&](const typename G::Curve& other) {
      const Sign order = G::compare_right(other, own, ends.left());
      return order == Sign::negative || (order == Sign::zero && is_forward(first_));
    });
  }

  /// Whether the cycle encloses a boundary that it does not touch.
  [[nodiscard]] bool encloses(Boundary b) const {
    const auto& record = map_.topology.boundaries[b];
    const Vertex v =
        record.vertex != none<Vertex> ? record.vertex : map_.topology.origin(record.first);
    if constexpr (has_box) {
      const XY at = G::coordinates(map_.points[v]);
      if (at.x < low_.x || at.x > high_.x) return false;
      if (IsStraight<G> && (at.y < low_.y || at.y > high_.y)) return false;
    }
    return crossings_are_odd(map_.points[v], [](const auto&) { return false; });
  }

 private:
  /// Whether the x range of a cycle is that of its vertices.
  static constexpr bool has_box = !HasBorder<G> && !has_seam<G>;

  /// Counts crossings with the path to `p`. An edge that starts at `p` counts if `is_below(curve)`.
  template <class IsBelow>
  [[nodiscard]] bool crossings_are_odd(const Point& p, IsBelow is_below) const {
    bool odd = false;
    map_.topology.for_each_in_cycle(first_, [&](Halfedge h) {
      const EdgeEnds<G> ends(map_, edge(h));
      if (G::border(ends.left()) == Border::bottom && G::compare(ends.left(), p) != Sign::positive)
        odd = !odd;
      if (!within<G>(ends.left(), ends.right(), p) || same_point<G>(p, ends.right())) return;
      const auto curve = map_.curve(edge(h));
      if (same_point<G>(p, ends.left()) ? is_below(curve) : G::side(curve, p) == Sign::positive)
        odd = !odd;
    });
    return odd;
  }

  const Subdivision<G>& map_;
  Halfedge first_;
  XY low_{HUGE_VAL, HUGE_VAL};  ///< Rounding is monotone, so a rounded box can rule points out.
  XY high_{-HUGE_VAL, -HUGE_VAL};
};

}  // namespace acetate::detail
