// Checks OGC validity, as GEOS's IsValidOp does, but from the exact arrangement. Every place where
// two rings meet is already a vertex or an edge there, so no geometry is tested, and the cost is
// one pass over the edges and one over the vertices. A feature is valid unless
//
// - one of its rings is a single point;
// - it runs twice along an edge;
// - one of its rings passes twice through a vertex, or two of its rings cross at a vertex;
// - the rings of one polygon touch in a cycle, which disconnects the interior, and which union-find
//   detects; or
// - labelling has found that it covers a face irregularly (`Labels::irregular_covers`).

#include "acetate/detail/labels/validity.hpp"

#include <boost/container/small_vector.hpp>

#include "acetate/detail/support/disjoint_sets.hpp"

namespace acetate::detail {
namespace {

/// Two rings of one polygon that touch at a vertex. A ring that crosses another or meets itself is
/// paired with itself, which counts as a cycle and so as an error.
struct Touch {
  Index first;
  Index second;
  Vertex at;
};

/// A ring on one of the edges at a vertex. `position` gives the order round the vertex.
struct Spoke {
  Index feature;
  Index position;
  Index ring;

  auto operator<=>(const Spoke&) const = default;
};

/// Finds how the rings of one feature touch or cross at a vertex, from their spokes in order.
void check_feature(Vertex v, std::span<const Spoke> spokes, const RingTable& table,
                   std::vector<Touch>& touches) {
  // The two spokes of each ring nest like brackets, unless rings cross.
  std::vector<Index> open;
  std::vector<Index> closed;
  for (const Spoke& spoke : spokes) {
    if (!open.empty() && open.back() == spoke.ring) {
      closed.push_back(spoke.ring);
      open.pop_back();
    } else {
      open.push_back(spoke.ring);
    }
  }
  if (!open.empty()) touches.push_back({open[0], open[0], v});
  std::ranges::sort(closed);
  for (std::size_t i = 1; i < closed.size(); ++i) {
    const RingTable::Ring& a = table.rings[closed[i - 1]];
    const RingTable::Ring& b = table.rings[closed[i]];
    if (closed[i - 1] == closed[i] || (a.part == b.part && a.role != Role::loose)) {
      touches.push_back({closed[i - 1], closed[i], v});
    }
  }
}

/// Checks each feature that passes through a vertex more than once.
void check_vertex(Vertex v, const Topology& topology, const EdgeSources& sources,
                  const RingTable& table, std::vector<Touch>& touches) {
  // To pass twice through a vertex of lower degree, a feature must run twice along an edge, and
  // that is reported separately.
  if (topology.degree(v) < 4) return;

  boost::container::small_vector<Spoke, 16> spokes;
  topology.for_each_leaving(v, [&](Halfedge h) {
    for (const Source source : sources[edge(h)]) {
      if (source.curve() >= table.rings.size()) break;
      const auto position = static_cast<Index>(spokes.size());
      spokes.push_back({table.rings[source.curve()].feature, position, source.curve()});
    }
  });
  std::sort(spokes.begin(), spokes.end());
  for (std::size_t first = 0, last = 0; first < spokes.size(); first = last) {
    while (last < spokes.size() && spokes[last].feature == spokes[first].feature) ++last;
    if (last - first > 2) check_feature(v, {&spokes[first], last - first}, table, touches);
  }
}

}  // namespace

std::vector<ValidityError> find_validity_errors(const Topology& topology,
                                                const EdgeSources& sources, const RingTable& rings,
                                                const Labels& labels,
                                                const std::function<XY(Vertex)>& place,
                                                const std::function<bool(Vertex)>& is_on_cut) {
  const auto feature_of = [&](Index ring) { return rings.rings[ring].feature; };
  auto errors = parallel_collect<ValidityError>(topology.edge_count(), [&](Index e, auto& found) {
    const auto list = sources[Edge{e}];
    for (std::size_t i = 1; i < list.size() && list[i].curve() < rings.rings.size(); ++i) {
      const Index feature = feature_of(list[i].curve());
      if (feature == feature_of(list[i - 1].curve()) &&
          !(is_on_cut(topology.left(Edge{e})) && is_on_cut(topology.right(Edge{e})))) {
        found.push_back({feature, place(topology.left(Edge{e}))});
      }
    }
  });

  const auto touches = parallel_collect<Touch>(topology.vertex_count(), [&](Index v, auto& out) {
    const std::size_t before = out.size();
    check_vertex(Vertex{v}, topology, sources, rings, out);
    if (out.size() > before && is_on_cut(Vertex{v})) out.resize(before);
  });
  DisjointSets touching(touches.empty() ? 0 : rings.rings.size());
  for (const auto& [a, b, at] : touches) {
    if (!touching.join(a, b)) errors.push_back({feature_of(a), place(at)});
  }

  errors.insert(errors.end(), rings.point_rings.begin(), rings.point_rings.end());
  for (const auto& [feature, h] : labels.irregular_covers)
    errors.push_back({feature, place(h == none<Halfedge> ? Vertex{0} : topology.origin(h))});
  std::ranges::sort(errors);
  errors.erase(std::unique(errors.begin(), errors.end()), errors.end());
  return errors;
}

}  // namespace acetate::detail
