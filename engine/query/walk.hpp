#pragma once

// Following a curve through an arrangement, face by face. Zones, incremental insertion and point
// location by walking are all this one walk.

#include "acetate/detail/query/star.hpp"
#include "acetate/detail/topology/ranges.hpp"

namespace acetate::detail {

/// One stretch of a walk: through a face or along an edge, up to the next thing met or the end.
template <Geometry G>
struct Leg {
  Location through;
  typename G::Point end;
  Location at_end;
};

template <Geometry G>
class Walker {
 public:
  using Point = typename G::Point;

  /// Starts from the span's left end or else its right, which lies at `start`.
  Walker(const Subdivision<G>& map, const Span<G>& span, bool rightward, Location start)
      : map_(map),
        span_(span),
        rightward_(rightward),
        leg_{start, rightward ? span.left : span.right, start} {}

  /// Returns null after the last leg.
  const Leg<G>* next() {
    if (same_point<G>(leg_.end, goal())) return nullptr;
    from_ = std::exchange(leg_.end, goal());
    leg_.at_end = leg_.through = way_out(leg_.at_end);
    if (const Edge* along = std::get_if<Edge>(&leg_.through)) {
      follow(*along);
    } else {
      cross(std::get<Face>(leg_.through));
    }
    if (const Vertex v = map_.border_vertex(leg_.end); v != none<Vertex>) leg_.at_end = v;
    return &leg_;
  }

  Location finish() {
    while (next() != nullptr) {
    }
    return leg_.at_end;
  }

 private:
  [[nodiscard]] const Point& goal() const { return rightward_ ? span_.right : span_.left; }

  // What is still to be searched, which shrinks as nearer things are found.
  [[nodiscard]] const Point& low() const { return rightward_ ? from_ : leg_.end; }
  [[nodiscard]] const Point& high() const { return rightward_ ? leg_.end : from_; }

  [[nodiscard]] Location way_out(Location from) const {
    if (const Vertex* v = std::get_if<Vertex>(&from)) {
      const Wedge wedge = find_wedge(map_, *v, {span_.curve, rightward_});
      return wedge.overlaps ? Location(edge(wedge.clockwise)) : Location(wedge.face);
    }
    if (const Edge* e = std::get_if<Edge>(&from)) {
      const Sign order = rightward_ ? G::compare_right(span_.curve, map_.curve(*e), from_)
                                    : G::compare_left(span_.curve, map_.curve(*e), from_);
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
          G::side(span_.curve, map_.points[v]) == Sign::zero) {
        stop_at(v, map_.points[v]);
      }
    }
  }

  bool stop_at(Vertex v, const Point& point) {
    if (same_point<G>(point, from_)) return false;
    leg_.end = point;
    leg_.at_end = v;
    return true;
  }

  /// Compares the two at both ends of their common range. They can cross only once.
  void meet(Edge e) {
    const EdgeEnds<G> ends(map_, e);
    if (!has_seam<G> &&
        (G::key(ends.right()) < G::key(low()) || G::key(high()) < G::key(ends.left())))
      return;
    const bool starts_inside = within<G>(low(), high(), ends.left());
    if (!starts_inside && !within<G>(ends.left(), ends.right(), low())) return;
    const bool ends_inside = within<G>(low(), high(), ends.right());
    const auto curve = map_.curve(e);
    const Sign first = starts_inside ? -G::side(span_.curve, ends.left()) : G::side(curve, low());
    const Sign last = ends_inside ? -G::side(span_.curve, ends.right()) : G::side(curve, high());

    if (first != Sign::zero && last != Sign::zero) {
      if (first == last) return;
      const bool ours_is_lower = first == Sign::negative;
      const Stretch<Point> stretch{
          starts_inside ? ends.left() : low(), ends_inside ? ends.right() : high(),
          ends_inside == ours_is_lower ? FirstToEnd::upper : FirstToEnd::lower};
      leg_.end = (ours_is_lower ? G::crossing(span_.curve, curve, stretch)
                                : G::crossing(curve, span_.curve, stretch))
                     .value();
      leg_.at_end = e;
      return;
    }
    const auto at_left = [&] {
      return first == Sign::zero && starts_inside && stop_at(map_.topology.left(e), ends.left());
    };
    const auto at_right = [&] {
      return last == Sign::zero && ends_inside && stop_at(map_.topology.right(e), ends.right());
    };
    if (rightward_ ? at_left() || at_right() : at_right() || at_left()) return;
    const bool ends_on_it =
        rightward_ ? last == Sign::zero && !ends_inside : first == Sign::zero && !starts_inside;
    if (ends_on_it) leg_.at_end = e;
  }

  const Subdivision<G>& map_;
  const Span<G>& span_;
  bool rightward_;
  Point from_;
  Leg<G> leg_;
};

}  // namespace acetate::detail
