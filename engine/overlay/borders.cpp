// Both conversions read the arrangement and test no geometry. An edge is a border if a row has the
// face on one side and not the face on the other. Border edges are grouped by their two rows and
// their features, directed with the lower row on the left, and merged head to tail. Polygonizing
// needs even less, because the faces already are the polygons; only the faces that the antimeridian
// has cut apart must be joined again. The cost is about linear in the number of edges.

#include "acetate/detail/overlay/borders.hpp"

#include <map>

#include "acetate/detail/overlay/merge_lines.hpp"
#include "acetate/detail/shapes/arc_edges.hpp"

namespace acetate::detail {
namespace {

/// The distinct features that run along an edge, in ascending order. The antimeridian's ring is
/// left out.
std::vector<Index> features_along(const RoundedArrangement& map, Edge e) {
  std::vector<Index> features;
  for (const Source source : map.sources[e]) {
    if (map.feature_of(source) < map.features.feature_count())
      features.push_back(map.feature_of(source));
  }
  std::ranges::sort(features);
  features.erase(std::unique(features.begin(), features.end()), features.end());
  return features;
}

}  // namespace

Borders find_borders(const RoundedArrangement& map, const Rows& polygons, const Context& context) {
  const Topology& topology = map.topology;
  const Lists<Index> rows_on = group<Index>(topology.face_count(), [&](auto emit) {
    for (Index row = 0; row < polygons.size(); ++row) {
      for (const Index f : polygons.cells[row]) emit(f, row);
    }
  });
  const auto row_ending_at = [&](Halfedge h) {
    const auto beyond = rows_on[index(topology.face(twin(h)))];
    for (const Index row : rows_on[index(topology.face(h))]) {
      if (!std::ranges::binary_search(beyond, row)) return row;
    }
    return no_index;
  };
  // The key of an edge is its two rows, followed by the features along it.
  Combinations found;
  for (Index e = 0; e < topology.edge_count(); ++e) {
    if (e % block_size == 0) context.check();
    const Index above = row_ending_at(forward(Edge{e}));
    const Index below = row_ending_at(backward(Edge{e}));
    if (above == below) continue;
    found.features.items.insert(found.features.items.end(),
                                {std::min(above, below), std::max(above, below)});
    found.features.add(features_along(map, Edge{e}));
    found.cells.push_back(index(above < below ? forward(Edge{e}) : backward(Edge{e})));
  }
  Rows alike = combination_rows(found, context);
  make_steps(topology, alike);

  Borders borders;
  borders.rows.dimension = 1;
  for (Index group = 0; group < alike.size(); ++group) {
    context.check();
    const std::span<const Index> key = alike.sources[group];
    for (const Index step : alike.cells[group]) {
      borders.rows.cells.items.push_back(step);
      if (step != alike.cells[group].back() && continues(map, alike.steps, step + 1)) continue;
      borders.rows.cells.close();
      borders.rows.sources.add(key.subspan(2));
      borders.sides.push_back({key[0], key[1]});
    }
  }
  borders.rows.steps = std::move(alike.steps);
  return borders;
}

Rows enclosed_faces(const RoundedArrangement& map, const Areas& areas, const Context& context) {
  const Topology& topology = map.topology;
  DisjointSets sets(topology.face_count());
  for (Index e = 0; e < topology.edge_count(); ++e) {
    if (map.is_on_antimeridian(Edge{e}) && features_along(map, Edge{e}).empty())
      sets.join(index(topology.face(forward(Edge{e}))), index(topology.face(backward(Edge{e}))));
  }
  const Partition regions = std::move(sets).number();
  const Lists<Index> faces = members_of(regions);
  // In the plane the outside is face 0. On the sphere it is taken to be the largest region.
  Index outside = 0;
  for (Index r = 1; r < faces.size() && map.surface == Surface::sphere; ++r) {
    if (areas.of(faces[r]) > areas.of(faces[outside])) outside = r;
  }
  const Ruler ruler = map.ruler();
  Rows rows;
  for (Index r = 0; r < faces.size(); ++r) {
    context.check();
    if (r == outside) continue;
    std::map<Index, double> lengths;
    for (const Index f : faces[r]) {
      topology.for_each_around(Face{f}, [&](Halfedge h) {
        if (regions.set_of[index(topology.face(twin(h)))] == r) return;
        for (const Index feature : features_along(map, edge(h)))
          lengths[feature] += length_of(map, ruler, h);
      });
    }
    for (const auto& [feature, length] : lengths) {
      rows.sources.items.push_back(feature);
      rows.source_sizes.push_back(length);
    }
    rows.sources.close();
    rows.cells.add(faces[r]);
  }
  return rows;
}

}  // namespace acetate::detail
