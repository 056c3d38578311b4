#include "support/measures.hpp"

namespace acetate::test {
namespace {

using detail::Index;

template <class PointAt>
AreaByCover sum_areas(const detail::Topology& topology, const detail::Covers& covers, PointAt at) {
  std::vector<Fraction2> points;
  for (Index v = 0; v < topology.vertex_count(); ++v) points.push_back(at(Vertex{v}));
  AreaByCover areas;
  for (Index i = 0; i < topology.links.size(); ++i) {
    const Halfedge h{i};
    const auto cover = covers[topology.face(h)];
    const Fraction2& a = points[index(topology.origin(h))];
    const Fraction2& b = points[index(topology.target(h))];
    if (!cover.empty()) areas[{cover.begin(), cover.end()}] += (a.x * b.y - b.x * a.y) / 2;
  }
  return areas;
}

}  // namespace

Fraction2 exactly(XY p) { return {p.x, p.y}; }

Fraction2 exactly(const Plane::Point& p) {
  if (!p.crossing) return exactly(p.nearest);
  const Fraction2 a = exactly(p.crossing->first.from);
  const Fraction2 b = exactly(p.crossing->first.to);
  const Fraction2 c = exactly(p.crossing->second.from);
  const Fraction2 d = exactly(p.crossing->second.to);
  const mpq_class t = ((c.x - a.x) * (d.y - c.y) - (c.y - a.y) * (d.x - c.x)) /
                      ((b.x - a.x) * (d.y - c.y) - (b.y - a.y) * (d.x - c.x));
  return {a.x + t * (b.x - a.x), a.y + t * (b.y - a.y)};
}

Counts counts_of(const detail::Topology& topology) {
  return {topology.vertex_count(), topology.edge_count(), topology.face_count()};
}

AreaByCover areas_of(const detail::Subdivision<Plane>& subdivision, const detail::Covers& covers) {
  return sum_areas(subdivision.topology, covers,
                   [&](Vertex v) { return exactly(subdivision.points[v]); });
}

AreaByCover areas_of(const detail::RoundedArrangement& map) {
  return sum_areas(map.topology, map.covers, [&](Vertex v) { return exactly(map.coordinates[v]); });
}

SegmentList edges_of(const detail::RoundedArrangement& map) {
  SegmentList edges;
  for (const XY p : map.coordinates) edges.emplace_back(p, p);
  for (Index e = 0; e < map.topology.edge_count(); ++e) {
    edges.emplace_back(map.coordinates[map.topology.left(Edge{e})],
                       map.coordinates[map.topology.right(Edge{e})]);
  }
  return edges;
}

bool identical(const detail::RoundedArrangement& a, const detail::RoundedArrangement& b) {
  if (counts_of(a.topology) != counts_of(b.topology)) return false;
  for (Index i = 0; i < a.topology.links.size(); ++i) {
    const Halfedge h{i};
    const Face face = a.topology.face(h);
    if (a.topology.next(h) != b.topology.next(h) || a.topology.origin(h) != b.topology.origin(h) ||
        face != b.topology.face(h) || !std::ranges::equal(a.covers[face], b.covers[face]) ||
        !std::ranges::equal(a.sources[edge(h)], b.sources[edge(h)])) {
      return false;
    }
  }
  return std::ranges::equal(a.coordinates, b.coordinates) &&
         a.invalid_features == b.invalid_features;
}

}  // namespace acetate::test
