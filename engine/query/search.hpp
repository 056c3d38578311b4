#pragma once

// Point location and vertical ray shooting without an index.
//
// Location is by jump and walk: take the nearest of about sqrt(n) sampled vertices, and walk the
// zone of the segment from that vertex to the query. If there is no such segment, a linear scan
// finds the edge straight below the query. A ray cannot leave its face without hitting the face's
// boundary, so shooting looks only at the faces round the ray's start.

#include <tuple>

#include "acetate/detail/query/walk.hpp"

namespace acetate::detail {

/// Keeps the first vertex or edge that a vertical ray hits, among those that are offered to it.
template <Geometry G>
class RayHit {
 public:
  using Point = typename G::Point;

  /// `direction` is positive for up.
  RayHit(const Subdivision<G>& map, const Point& from, Sign direction)
      : map_(map), from_(from), direction_(direction) {}

  void offer(Vertex v) {
    const Point& p = map_.points[v];
    if (G::border(p) != Border::none || G::compare_x(p, from_) != Sign::zero ||
        G::compare(p, from_) != direction_)
      return;
    if (edge_ != none<Edge> && G::side(map_.curve(edge_), p) == direction_) return;
    if (vertex_ != none<Vertex> && G::compare(p, map_.points[vertex_]) == direction_) return;
    vertex_ = v;
    edge_ = none<Edge>;
  }

  /// The ends of the edge must be offered too, because a hit at an end is left to the vertex.
  void offer(Edge e) {
    const EdgeEnds<G> ends(map_, e);
    if (!within<G>(ends.left(), ends.right(), from_)) return;
    const bool left_here = G::compare_x(ends.left(), from_) == Sign::zero;
    const bool right_here = G::compare_x(ends.right(), from_) == Sign::zero;
    if (left_here && right_here &&
        !same_point<G>(from_, direction_ == Sign::positive ? ends.right() : ends.left()))
      along_ = e;
    const auto curve = map_.curve(e);
    if (left_here || right_here || G::side(curve, from_) != -direction_) return;
    if (vertex_ != none<Vertex> && G::side(curve, map_.points[vertex_]) != direction_) return;
    if (edge_ != none<Edge> &&
        (e == edge_ || G::compare_beside(curve, map_.curve(edge_), from_) == direction_))
      return;
    edge_ = e;
    vertex_ = none<Vertex>;
  }

  void offer(Face f) {
    const Topology& topology = map_.topology;
    topology.for_each_around(f, [&](Halfedge h) {
      offer(topology.origin(h));
      offer(edge(h));
    });
    for (const Vertex v : Walk(topology, BoundaryCursor<Vertex>::start(topology, f))) offer(v);
  }

  [[nodiscard]] std::optional<Location> found() const {
    if (along_ != none<Edge>) return along_;
    if (vertex_ != none<Vertex>) return vertex_;
    if (edge_ != none<Edge>) return edge_;
    return std::nullopt;
  }

 private:
  const Subdivision<G>& map_;
  const Point& from_;
  Sign direction_;
  Edge along_ = none<Edge>;
  Vertex vertex_ = none<Vertex>;
  Edge edge_ = none<Edge>;
};

/// The face that touches the bottom side of the parameter rectangle straight below a point.
template <Geometry G>
Face bottom_face(const Subdivision<G>& map, [[maybe_unused]] const typename G::Point& p) {
  Face face{0};
  if constexpr (HasBorder<G>) {
    if (map.border_vertices[0] == none<Vertex>) return face;
    std::optional<typename G::Point> latest;
    map.topology.for_each_leaving(map.border_vertices[0], [&](Halfedge h) {
      const auto end = G::border_end(map.curve(edge(h)), !is_forward(h));
      if (G::border(end) != Border::bottom || G::compare(end, p) == Sign::positive) return;
      if (latest && G::compare(end, *latest) == Sign::negative) return;
      latest = end;
      face = map.topology.face(twin(h));
    });
  }
  return face;
}

/// Locates a point in linear time. It serves where no segment leads from a vertex to the point.
template <Geometry G>
Location locate_by_scan(const Subdivision<G>& map, const typename G::Point& p) {
  const Topology& topology = map.topology;
  if (const Vertex v = map.border_vertex(p); v != none<Vertex>) return v;
  if (has_open_sides<G> && G::border(p) != Border::none) return Face{0};
  for (const Vertex v : live<Vertex>(topology)) {
    if (same_point<G>(map.points[v], p)) return v;
  }
  Edge below = none<Edge>;
  for (const Edge e : live<Edge>(topology)) {
    const EdgeEnds<G> ends(map, e);
    if (!within<G>(ends.left(), ends.right(), p)) continue;
    const Sign side = G::side(map.curve(e), p);
    if (side == Sign::zero) return e;
    if (side == Sign::positive &&
        (below == none<Edge> ||
         G::compare_beside(map.curve(e), map.curve(below), p) == Sign::positive)) {
      below = e;
    }
  }
  return below == none<Edge> ? bottom_face(map, p) : topology.face(forward(below));
}

/// Walks from a representable point whose location is known. Gives nothing if no one x-monotone
/// curve leads from there to `p`.
template <Geometry G>
std::optional<Location> locate_from(const Subdivision<G>& map, const typename G::Point& start,
                                    Location at_start, const typename G::Point& p) {
  if (G::border(start) != Border::none || G::border(p) != Border::none) return std::nullopt;
  if (same_point<G>(start, p)) return at_start;
  if (!can_join<G>(start, p)) return std::nullopt;
  return ZoneWalker<G>(map, subcurve_between<G>(start, p), at_start).finish();
}

/// Jump and walk: from the nearest of `hint` and a sample of the vertices.
template <Geometry G>
Location locate_by_walk(const Subdivision<G>& map, const typename G::Point& p, Vertex hint) {
  const Topology& topology = map.topology;
  if (G::border(p) != Border::none || !G::is_representable(p)) return locate_by_scan(map, p);
  const XY goal = G::coordinates(p);
  Vertex nearest = none<Vertex>;
  double least = 0;
  const auto offer = [&](Vertex v) {
    if (index(v) >= topology.vertex_count() || !topology.is_live(v)) return;
    const auto& point = map.points[v];
    if (!G::is_representable(point) || G::border(point) != Border::none) return;
    const XY at = G::coordinates(point);
    const double distance = std::abs(at.x - goal.x) + std::abs(at.y - goal.y);
    if (nearest == none<Vertex> || distance < least)
      std::tie(nearest, least) = std::pair(v, distance);
  };
  offer(hint);
  if (nearest == none<Vertex> || least > 0) {
    const auto stride = static_cast<Index>(std::sqrt(topology.vertex_count()) / 2) | 1U;
    for (Index v = 0; v < topology.vertex_count(); v += stride) offer(Vertex{v});
  }
  const auto found =
      nearest == none<Vertex> ? std::nullopt : locate_from(map, map.points[nearest], nearest, p);
  return found ? *found : locate_by_scan(map, p);
}

/// The result for a ray that hits nothing: the pole ahead if it is a vertex, and otherwise the face
/// that the ray runs in.
template <Geometry G>
Location end_of_ray(const Subdivision<G>& map, Location where, Sign direction) {
  const bool up = direction == Sign::positive;
  if (has_poles<G> && map.border_vertices[up ? 1 : 0] != none<Vertex>) {
    return map.border_vertices[up ? 1 : 0];
  }
  if (const Edge* e = std::get_if<Edge>(&where))
    return map.topology.face(up ? forward(*e) : backward(*e));
  if (const Vertex* v = std::get_if<Vertex>(&where)) return face_above_or_below(map, *v, up);
  return where;
}

/// Shoots from a point whose location is known, by looking round the faces there.
template <Geometry G>
Location shoot_from(const Subdivision<G>& map, const typename G::Point& from, Location where,
                    Sign direction) {
  const Topology& topology = map.topology;
  RayHit<G> hit(map, from, direction);
  if (const Vertex* v = std::get_if<Vertex>(&where)) {
    if (topology.anchors[*v].is_isolated()) hit.offer(topology.face(*v));
    topology.for_each_leaving(*v, [&](Halfedge h) { hit.offer(topology.face(h)); });
  } else if (const Edge* e = std::get_if<Edge>(&where)) {
    hit.offer(topology.face(direction == Sign::positive ? forward(*e) : backward(*e)));
  } else {
    hit.offer(std::get<Face>(where));
  }
  const auto found = hit.found();
  return found ? *found : end_of_ray(map, where, direction);
}

}  // namespace acetate::detail
