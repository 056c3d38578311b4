#include "acetate/detail/parts/seams.hpp"

#include <map>

#include "acetate/detail/overlay/arrange_and_round.hpp"
#include "acetate/detail/shapes/polygon_builder.hpp"

namespace acetate::detail {
namespace {

bool is_owned(const RoundedArrangement& map, Core core, Edge e) {
  return core.owns(map.is_on_antimeridian(e) ? -180 : map.start(forward(e)).x);
}

struct FaceExtent {
  Index rank = no_index;  ///< The face's lowest half-edge, by which faces are ordered.
  bool leaves_core = false;
};

Table<Face, FaceExtent> face_extents(const RoundedArrangement& map, Core core) {
  Table<Face, FaceExtent> faces(map.topology.face_count());
  for (Index i = 0; i < map.topology.edge_count(); ++i) {
    const Edge e{i};
    const bool is_inside = is_owned(map, core, e) && map.end(forward(e)).x < core.east;
    for (const Halfedge h : {forward(e), backward(e)}) {
      FaceExtent& face = faces[map.topology.face(h)];
      face = {std::min(face.rank, index(h)), face.leaves_core || !is_inside};
    }
  }
  return faces;
}

/// The intersection of the features' ranges of x.
Bounds common_range(std::span<const Index> features, std::span<const Bounds> reaches) {
  Bounds range = reaches[features.front()];
  for (const Index feature : features) {
    range.low[0] = std::max(range.low[0], reaches[feature].low[0]);
    range.high[0] = std::min(range.high[0], reaches[feature].high[0]);
  }
  return range;
}

/// The half-edges that the core owns on the border of some faces, given in ascending order.
std::vector<BorderEdge> owned_border(const RoundedArrangement& map, Core core,
                                     std::span<const Index> faces) {
  std::vector<BorderEdge> border;
  for (const Index f : faces) {
    map.topology.for_each_around(Face{f}, [&](Halfedge h) {
      if (is_owned(map, core, edge(h)) &&
          (map.is_on_antimeridian(edge(h)) ||
           !std::ranges::binary_search(faces, index(map.topology.face(twin(h))))))
        border.push_back({map.start(h), map.end(h), index(h)});
    });
  }
  return border;
}

/// Arranges the edges of a border, each as a line. They are already rounded, so nothing moves.
RoundedArrangement map_of(std::span<const BorderEdge> border, const ArrangementOptions& options,
                          const Context& context) {
  std::vector<Shapes> layers(1);
  layers[0].add_feature();
  for (const BorderEdge& piece : border) layers[0].add_path({std::array{piece.from, piece.to}});
  return arrange_and_round(std::move(layers),
                           {.surface = options.surface, .ellipsoid = options.ellipsoid}, context);
}

}  // namespace

Division divide(const OverlayResult& result, const Rows& rows, Core core,
                std::span<const Bounds> reaches) {
  const Table<Face, FaceExtent> faces = face_extents(result.map, core);
  Division division;
  for (Index row = 0; row < rows.size(); ++row) {
    // A combination of features can recur at any x that all its features reach.
    const bool is_closed = result.options.mode == RowMode::combinations
                               ? core.holds(common_range(rows.sources[row], reaches))
                               : std::ranges::none_of(rows.cells[row], [&](Index f) {
                                   return faces[Face{f}].leaves_core;
                                 });
    if (is_closed) division.closed.push_back({row, faces[Face{rows.cells[row].front()}].rank});
    if (!is_closed) division.open.push_back({row, {}});
  }
  const auto find_border = [&](Index i) {
    division.open[i].border = owned_border(result.map, core, rows.cells[division.open[i].row]);
  };
  parallel_for(division.open.size(), find_border, 64);
  std::erase_if(division.open, [](const Division::Open& row) { return row.border.empty(); });
  return division;
}

std::vector<double> partial_areas(const RoundedArrangement& map, Core core,
                                  std::span<const Bounds> reaches, std::span<const double> levels) {
  using Side = std::pair<Index, Halfedge>;
  const auto sides = parallel_collect<Side>(map.topology.edge_count(), [&](Index i, auto& found) {
    const Edge e{i};
    const auto cover = [&](Halfedge h) { return map.covers[map.topology.face(h)]; };
    if (!is_owned(map, core, e)) return;
    for (const Halfedge h : {forward(e), backward(e)}) {
      for (const Index feature : cover(h)) {
        if (!core.holds(reaches[feature]) &&
            (map.is_on_antimeridian(e) || !std::ranges::binary_search(cover(twin(h)), feature)))
          found.emplace_back(feature, h);
      }
    }
  });
  std::vector<RegionEdge> edges;
  for (const auto& [feature, h] : sides) edges.push_back({h, levels[feature]});
  const std::vector<double> terms = area_terms(map, edges);
  std::vector<double> areas(reaches.size());
  for (std::size_t i = 0; i < sides.size(); ++i) areas[sides[i].first] += terms[i];
  return areas;
}

std::vector<JoinedRow> join_border(std::span<const BorderEdge> border,
                                   const OverlayOptions& options, const Context& context) {
  constexpr std::uint64_t outside = UINT64_MAX;
  const RoundedArrangement map = map_of(border, options.map, context);
  const Topology& topology = map.topology;
  std::vector<std::uint64_t> ranks(topology.face_count(), outside);
  DisjointSets sets(topology.face_count());
  for (Index i = 0; i < topology.edge_count(); ++i) {
    const Edge e{i};
    int sides = 0;
    for (const Source source : map.sources[e]) {
      if (!map.is_path(source)) continue;
      const Face inside = topology.face(source.runs_forward() ? forward(e) : backward(e));
      std::uint64_t& rank = ranks[index(inside)];
      rank = std::min(rank, border[map.path_at[map.position_of(source)]].rank);
      ++sides;
    }
    // An edge with the row on both sides is on the antimeridian, which does not separate rows.
    if (sides == 2) sets.join(index(topology.face(forward(e))), index(topology.face(backward(e))));
  }
  std::map<Index, std::vector<Index>> faces_of_row;
  for (Index f = 0; f < topology.face_count(); ++f) {
    if (ranks[f] != outside)
      faces_of_row[options.mode == RowMode::faces ? sets.find(f) : 0].push_back(f);
  }
  const Areas areas = options.measured ? measure(map) : Areas();
  PolygonBuilder builder(map);
  std::vector<JoinedRow> rows;
  for (const auto& [first, faces] : faces_of_row) {
    rows.push_back(
        {ranks[faces.front()], options.measured ? areas.of(faces) : 0, builder.build(faces)});
  }
  return rows;
}

}  // namespace acetate::detail
