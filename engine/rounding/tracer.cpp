#include "acetate/engine/rounding/tracer.hpp"

namespace acetate::detail {

Tracer::Tracer(const Map& map)
    : map_(map),
      chosen_(map.topology.face_count()),
      unreached_(map.topology.face_count()),
      unwalked_(map.topology.links.size()),
      on_path_(std::size_t{2} * map.topology.vertex_count()) {}

const Outline& Tracer::trace(std::span<const Index> faces) {
  outline_.rings.clear();
  outline_.polygon_starts.resize(1);
  for (const Index number : faces) {
    const Face f{number};
    chosen_.insert(f);
    unreached_.insert(f);
    // A row's faces lie all over memory. Asked for together, they arrive together.
    if (const Boundary b = map_.topology.first_boundary[f]; b != none<Boundary>) {
      const Halfedge first = map_.topology.boundaries[b].first;
      if (first != none<Halfedge>) __builtin_prefetch(&map_.topology.links[first]);
    }
  }
  for (const Index f : faces) {
    if (!unreached_.take(Face{f})) continue;
    collect_border(Face{f});
    const Halfedge earliest = *std::ranges::min_element(border_);
    rings_.clear();
    for (const Halfedge h : border_) {
      if (unwalked_.contains(h) && !map_.is_pole(map_.topology.origin(h))) walk_from(h);
    }
    const auto position = std::ranges::find(rings_.items, earliest) - rings_.items.begin();
    const auto shell = static_cast<Index>(std::ranges::upper_bound(rings_.starts, position) -
                                          rings_.starts.begin() - 1);
    draw_ring(rings_[shell]);
    for (Index ring = 0; ring < rings_.size(); ++ring) {
      if (ring != shell) draw_ring(rings_[ring]);
    }
    outline_.polygon_starts.push_back(outline_.rings.size());
  }
  for (const Index f : faces) chosen_.erase(Face{f});
  return outline_;
}

/// Floods the chosen faces that `seed` reaches across edges, and notes where they end.
void Tracer::collect_border(Face seed) {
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

/// Follows the border, keeping to the inside, and cuts off a ring at each vertex that it meets
/// again.
void Tracer::walk_from(Halfedge start) {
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

/// Names the point where `h` starts. A vertex on the antimeridian is two points of a flat map.
Index Tracer::place_of(Halfedge h) const {
  const Vertex v = map_.topology.origin(h);
  return 2 * index(v) + (map_.is_on_antimeridian(v) && map_.start(h).x == 180 ? 1 : 0);
}

void Tracer::close_ring(Index place) {
  auto first = path_.end();
  do {
    on_path_.erase(place_of(*--first));
  } while (place_of(*first) != place);
  rings_.add({first, path_.end()});
  path_.erase(first, path_.end());
}

void Tracer::draw_ring(std::span<const Halfedge> ring) {
  Array<XY>& points = outline_.rings.items;
  for (const Halfedge h : ring) {
    points.push_back(map_.start(h));
    if (map_.is_pole(map_.topology.target(h))) points.push_back(map_.end(h));
  }
  points.push_back(map_.start(ring.front()));
  outline_.rings.close();
}

}  // namespace acetate::detail
