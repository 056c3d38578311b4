#pragma once

// Computes the zone of an x-monotone subcurve: the faces, edges and vertices that it passes
// through. Incremental insertion and point location by walking use the same walk.
//
// Each step starts at a point whose location is known. The order of curves at that point says
// whether the subcurve enters a face or runs along an edge. In a face, the step ends at the nearest
// meeting with any of the face's edges or isolated vertices. Nothing else can be met without
// leaving the face, so the location of the step's end is known too.
//
// A step takes time linear in the size of its face. If curves may meet more than once, a leftward
// step also goes through all its meetings with each edge.

#include "acetate/detail/query/star.hpp"
#include "acetate/detail/topology/ranges.hpp"

namespace acetate::detail {

/// One step of a walk, through a face or along an edge. It ends at the next vertex or edge that the
/// subcurve meets, or at the subcurve's end.
template <Geometry G>
struct ZoneStep {
  Location through;
  typename G::Point end;
  Location at_end;
};

template <Geometry G>
class ZoneWalker {
 public:
  using Point = typename G::Point;

  /// `start` is the location of the subcurve's start. The subcurve must outlive the walker.
  ZoneWalker(const Subdivision<G>& map, const Subcurve<G>& subcurve, Location start)
      : map_(map),
        subcurve_(subcurve),
        rightward_(subcurve.forward),
        step_{start, subcurve.start(), start} {}

  /// Takes the next step. Returns null after the last step.
  const ZoneStep<G>* next() {
    if (same_point<G>(step_.end, subcurve_.end())) return nullptr;
    from_ = std::exchange(step_.end, subcurve_.end());
    step_.at_end = step_.through = cell_entered(step_.at_end);
    if (const Edge* along = std::get_if<Edge>(&step_.through)) {
      follow(*along);
    } else {
      cross(std::get<Face>(step_.through));
    }
    if (const Vertex v = map_.border_vertex(step_.end); v != none<Vertex>) step_.at_end = v;
    return &step_;
  }

  /// Walks to the subcurve's end, and returns the location of that end.
  Location finish() {
    while (next() != nullptr) {
    }
    return step_.at_end;
  }

 private:
  // The range that is still to be searched. It shrinks as nearer meetings are found.
  [[nodiscard]] const Point& low() const { return rightward_ ? from_ : step_.end; }
  [[nodiscard]] const Point& high() const { return rightward_ ? step_.end : from_; }

  /// The face that the subcurve enters, or the edge that it runs along, on leaving `from_`.
  [[nodiscard]] Location cell_entered(Location from) const {
    if (const Vertex* v = std::get_if<Vertex>(&from)) {
      const Wedge wedge = find_wedge(map_, *v, {subcurve_.curve, rightward_});
      return wedge.overlaps ? Location(edge(wedge.clockwise)) : Location(wedge.face);
    }
    if (const Edge* e = std::get_if<Edge>(&from)) {
      const Sign order = rightward_ ? G::compare_right(subcurve_.curve, map_.curve(*e), from_)
                                    : G::compare_left(subcurve_.curve, map_.curve(*e), from_);
      if (order != Sign::zero)
        return map_.topology.face(order == Sign::positive ? forward(*e) : backward(*e));
    }
    return from;
  }

  void follow(Edge e) {
    const EdgeEnds<G> ends(map_, e);
    const Point& far = rightward_ ? ends.right() : ends.left();
    if (within<G>(low(), high(), far))
      stop_at(rightward_ ? map_.topology.right(e) : map_.topology.left(e), far);
  }

  void cross(Face face) {
    const Topology& topology = map_.topology;
    for (Boundary b = topology.first_boundary[face]; b != none<Boundary>;
         b = topology.boundaries[b].next) {
      topology.for_each_in_cycle(topology.boundaries[b].first, [&](Halfedge h) { meet(edge(h)); });
      const Vertex v = topology.boundaries[b].vertex;
      if (v == none<Vertex> || G::border(map_.points[v]) != Border::none) continue;
      if (within<G>(low(), high(), map_.points[v]) &&
          G::side(subcurve_.curve, map_.points[v]) == Sign::zero) {
        stop_at(v, map_.points[v]);
      }
    }
  }

  /// Ends the step at a vertex, unless the step starts there. Returns whether it did.
  bool stop_at(Vertex v, const Point& point) {
    if (same_point<G>(point, from_)) return false;
    step_.end = point;
    step_.at_end = v;
    return true;
  }

  /// Ends the step where the subcurve first meets an edge, if that is nearer than its present end.
  void meet(Edge e) {
    const EdgeEnds<G> ends(map_, e);
    if (!has_seam<G> &&
        (G::key(ends.right()) < G::key(low()) || G::key(high()) < G::key(ends.left())))
      return;
    const bool starts_inside = within<G>(low(), high(), ends.left());
    if (!starts_inside && !within<G>(ends.left(), ends.right(), low())) return;
    const bool ends_inside = within<G>(low(), high(), ends.right());
    const auto curve = map_.curve(e);
    // `first` and `last` are positive where the subcurve is above the edge, at the left and the
    // right end of the range that they share.
    const Sign first =
        starts_inside ? -G::side(subcurve_.curve, ends.left()) : G::side(curve, low());
    const Sign last =
        ends_inside ? -G::side(subcurve_.curve, ends.right()) : G::side(curve, high());

    const auto stops_at_left = [&] {
      return first == Sign::zero && starts_inside && stop_at(map_.topology.left(e), ends.left());
    };
    const auto stops_at_right = [&] {
      return last == Sign::zero && ends_inside && stop_at(map_.topology.right(e), ends.right());
    };
    // Try the meetings in the order of the walk: the edge's near end, a point inside the range, its
    // far end, and last the step's own end lying on the edge.
    if (rightward_ ? stops_at_left() : stops_at_right()) return;
    if (!CrossesAtMostOnce<G> || first * last == Sign::negative) {
      const CommonRange range{starts_inside ? ends.left() : low(),
                              ends_inside ? ends.right() : high(), first, last, ends_inside};
      if (std::optional<Point> point = nearest_meeting(curve, range)) {
        step_.end = std::move(*point);
        step_.at_end = e;
        return;
      }
    }
    if (rightward_ ? stops_at_right() : stops_at_left()) return;
    const bool ends_on_edge =
        rightward_ ? last == Sign::zero && !ends_inside : first == Sign::zero && !starts_inside;
    if (ends_on_edge) step_.at_end = e;
  }

  /// The range that the subcurve shares with an edge. An order is positive where the subcurve is
  /// above the edge.
  struct CommonRange {
    const Point& left;
    const Point& right;
    Sign order_at_left;
    Sign order_at_right;
    bool edge_ends_first;
  };

  /// The first point strictly inside the range, in the direction of the walk, at which the subcurve
  /// crosses or touches `other`. A model finds meetings from left to right, so a leftward walk goes
  /// through them all and keeps the last.
  [[nodiscard]] std::optional<Point> nearest_meeting(const typename G::Curve& other,
                                                     const CommonRange& range) const {
    if (same_point<G>(range.left, range.right)) return std::nullopt;
    const typename G::Curve& own = subcurve_.curve;
    std::optional<Point> found;
    for (Sign order = range.order_at_left;; order = Sign::zero) {
      const Point& from = found ? *found : range.left;
      if (order == Sign::zero) order = G::compare_right(own, other, from);
      if (order == Sign::zero) return std::nullopt;  // They overlap, from one of the edge's ends.
      const bool own_is_lower = order == Sign::negative;
      const Stretch<Point> stretch{from, range.right,
                                   range.order_at_right == Sign::zero      ? FirstToEnd::both
                                   : range.edge_ends_first == own_is_lower ? FirstToEnd::upper
                                                                           : FirstToEnd::lower};
      auto next =
          own_is_lower ? G::crossing(own, other, stretch) : G::crossing(other, own, stretch);
      if (!next) return found;
      if (rightward_ || CrossesAtMostOnce<G>) return next;
      found = std::move(next);
    }
  }

  const Subdivision<G>& map_;
  const Subcurve<G>& subcurve_;
  bool rightward_;
  Point from_;
  ZoneStep<G> step_;
};

}  // namespace acetate::detail
