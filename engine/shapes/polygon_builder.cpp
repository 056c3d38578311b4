// Turns a set of faces into polygons, using only the topology.
//
// A flood fill across shared edges finds each connected group of faces, which becomes one polygon
// and so has a connected interior. The group's border is then walked, and a ring is cut off
// whenever the walk returns to a point that it has passed, so every ring is simple. These are the
// minimal edge rings of GEOS's OverlayNG. Edges are numbered in sweep order, so the ring with the
// lowest half-edge is the outermost: the shell. The cost is linear in the half-edges of the faces,
// apart from sorting the rings.

#include "acetate/detail/shapes/polygon_builder.hpp"

#include "acetate/detail/shapes/arc_edges.hpp"

namespace acetate::detail {

PolygonBuilder::PolygonBuilder(const RoundedArrangement& map)
    : map_(map),
      chosen_(map.topology.face_count()),
      unreached_(map.topology.face_count()),
      unwalked_(map.topology.links.size()),
      on_path_(std::size_t{2} * map.topology.vertex_count()) {
  outline_.is_curved = map.is_curved;
}

const Outline& PolygonBuilder::build(std::span<const Index> faces) {
  outline_.rings.clear();
  outline_.polygon_starts.resize(1);
  for (const Index number : faces) {
    const Face f{number};
    chosen_.insert(f);
    unreached_.insert(f);
    // The faces are scattered in memory, so prefetch their edges to overlap the cache misses.
    if (const Boundary b = map_.topology.first_boundary[f]; b != none<Boundary>) {
      const Halfedge first = map_.topology.boundaries[b].first;
      if (first != none<Halfedge>) __builtin_prefetch(&map_.topology.links[first]);
    }
  }
  for (const Index f : faces) {
    if (!unreached_.take(Face{f})) continue;
    collect_border(Face{f});

    rings_.clear();
    for (const Halfedge h : border_) {
      if (unwalked_.contains(h) && !map_.is_pole(map_.topology.origin(h))) walk_from(h);
    }
    add_polygon();
  }
  for (const Index f : faces) chosen_.erase(Face{f});
  return outline_;
}

/// Flood-fills the chosen faces that are connected to `seed`, and puts their border in `border_`.
void PolygonBuilder::collect_border(Face seed) {
  const Topology& topology = map_.topology;
  border_.clear();
  frontier_.assign(1, seed);
  while (!frontier_.empty()) {
    const Face face = frontier_.back();
    frontier_.pop_back();
    topology.for_each_around(face, [&](Halfedge h) {
      const Face beyond = topology.face(twin(h));
      if (!chosen_.contains(beyond) || map_.is_on_antimeridian(edge(h))) {
        border_.push_back(h);
        unwalked_.insert(h);
      } else if (unreached_.take(beyond)) {
        frontier_.push_back(beyond);
      }
    });
  }
}

/// Follows the border with the polygon on the left until it is back at `start`, and cuts off a ring
/// at each point that it reaches for a second time.
void PolygonBuilder::walk_from(Halfedge start) {
  const Topology& topology = map_.topology;
  for (Halfedge h = start;;) {
    unwalked_.erase(h);
    if (!map_.is_pole(topology.origin(h))) on_path_.insert(place_of(h));
    path_.push_back(h);
    h = topology.next(h);
    while (!unwalked_.contains(h) && h != start) h = topology.clockwise(h);
    if (on_path_.contains(place_of(h))) close_ring(place_of(h));
    if (h == start) return;
  }
}

/// Numbers the point where `h` starts. A vertex on the antimeridian has two numbers, because it
/// appears on both sides of a flat map.
Index PolygonBuilder::place_of(Halfedge h) const {
  const Vertex v = map_.topology.origin(h);
  return 2 * index(v) + (map_.is_on_antimeridian(v) && map_.start(h).x == 180 ? 1 : 0);
}

/// Moves the end of the path, from the point `place` on, into a new ring.
void PolygonBuilder::close_ring(Index place) {
  auto first = path_.end();
  do {
    on_path_.erase(place_of(*--first));
  } while (place_of(*first) != place);
  std::rotate(first, std::min_element(first, path_.end()), path_.end());
  rings_.add({first, path_.end()});
  path_.erase(first, path_.end());
}

/// Writes the rings as one polygon, shell first. A polygon whose shell has collapsed is dropped.
void PolygonBuilder::add_polygon() {
  order_.resize(rings_.size());
  std::iota(order_.begin(), order_.end(), Index{0});
  std::ranges::sort(order_, {}, [&](Index ring) { return rings_[ring].front(); });
  for (const Index ring : order_) {
    if (!map_.is_curved) add_ring(rings_[ring]);
    if (map_.is_curved && !add_curved_ring(rings_[ring]) && ring == order_.front()) return;
  }
  outline_.polygon_starts.push_back(outline_.rings.size());
}

/// Writes a ring that may have arcs. Returns false, and writes nothing, if rounding has collapsed
/// it.
bool PolygonBuilder::add_curved_ring(std::span<const Halfedge> ring) {
  std::vector<Halfedge> edges(ring.begin(), ring.end());
  const auto is_corner = [&](Halfedge a, Halfedge b) { return !is_monotone_split(map_, a, b); };
  if (!is_corner(edges.back(), edges.front())) {
    const auto last = std::ranges::adjacent_find(edges, is_corner);
    if (last != edges.end()) std::ranges::rotate(edges, last + 1);
  }
  Strings& out = outline_.rings;
  out.items.push_back(map_.start(edges.front()));
  for (std::size_t first = 0, i = 1; i <= edges.size(); ++i) {
    if (i < edges.size() && !is_corner(edges[i - 1], edges[i])) continue;
    append_run(map_, std::span(edges).subspan(first, i - first), out);
    first = i;
  }
  const Index start = out.starts.back();
  if (out.items.size() - start < 4 && !out.is_middle(start + 1)) {
    out.items.resize(start);
    return false;
  }
  out.close();
  return true;
}

void PolygonBuilder::add_ring(std::span<const Halfedge> ring) {
  Array<XY>& points = outline_.rings.items;
  for (const Halfedge h : ring) {
    points.push_back(map_.start(h));
    if (map_.is_pole(map_.topology.target(h))) points.push_back(map_.end(h));
  }
  points.push_back(map_.start(ring.front()));
  outline_.rings.close();
}

}  // namespace acetate::detail
