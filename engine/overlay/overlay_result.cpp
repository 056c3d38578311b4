#include "acetate/detail/overlay/overlay_result.hpp"

#include <map>

#include "acetate/detail/overlay/borders.hpp"
#include "acetate/detail/overlay/planner.hpp"
#include "acetate/detail/overlay/point_and_line_rows.hpp"
#include "acetate/detail/shapes/arc_edges.hpp"
#include "acetate/detail/shapes/polygon_builder.hpp"

namespace acetate::detail {
namespace {

/// Drops the rows that rounding has collapsed. Only an arrangement with arcs has such rows, because
/// it is not swept again after rounding.
void drop_flattened(const RoundedArrangement& map, Rows& rows, const Context& context) {
  if (!map.is_curved) return;
  PolygonBuilder builder(map);
  std::vector<bool> has_room;
  for (Index row = 0; row < rows.size(); ++row) {
    context.check();
    has_room.push_back(builder.build(rows.cells[row]).polygon_count() > 0);
  }
  rows.keep_if([&](Index row) { return has_room[row]; });
}

}  // namespace

OverlayResult::OverlayResult(std::vector<Shapes> layers, const OverlayOptions& how,
                             const Context& context, std::span<const Index> groups)
    : options(how) {
  for (const double limit : {how.map.tolerance, how.slivers.min_area, how.slivers.min_width}) {
    if (!(limit >= 0) || std::isinf(limit))
      throw Error(ErrorCode::usage, "a tolerance, area or width must be a positive number");
  }
  for (const Shapes& layer : layers) {
    if (layer.has_arcs() && how.slivers.min_width > 0)
      throw Error(ErrorCode::usage, "the width of faces with arcs is not measured; linearise them");
    layer_kinds_.push_back({layer.dimension(), layer.paths().has_z, layer.paths().has_m});
  }
  options.map.may_skip_isolated =
      how.mode == RowMode::combinations && !how.contacts && !how.polygonize;
  PlannedArrangement planned = plan_and_arrange(std::move(layers), options, groups, context);
  map = std::move(planned.map);
  areas = std::move(planned.areas);
  plan = planned.plan;
  group_members_ = std::move(planned.group_members);
  if (how.measured && map.paths.size() > 0) measure_paths();
  if (how.slivers) absorption = absorb(map, areas, how.operation, how.slivers, context);
}

/// Measures the edges and isolated segments of lines, and each feature's length and points.
void OverlayResult::measure_paths() {
  auto& [points, lengths] = path_sizes_;
  points.resize(map.features.feature_count());
  lengths.resize(points.size());
  for (Index path = 0; path < map.paths.size(); ++path)
    points[map.paths.features[path]] += map.paths[path].size() == 1 ? 1 : 0;
  if (!map.paths.has_lines()) return;
  const Ruler ruler = map.ruler();
  edge_lengths_.resize(map.topology.edge_count());
  parallel_for(edge_lengths_.size(), [&](Index e) {
    const bool is_line = map.is_path(map.sources[Edge{e}].back());
    edge_lengths_[Edge{e}] = is_line ? length_of(map, ruler, forward(Edge{e})) : 0;
  });
  isolated_lengths_.resize(map.isolated.size());
  parallel_for(map.isolated.size(), [&](Index i) {
    isolated_lengths_[i] =
        map.is_isolated(i) ? ruler.length(map.paths.items[i], map.paths.items[i + 1]) : 0;
  });
  for (Index i = 0; i < isolated_lengths_.size(); ++i)
    lengths[map.feature_at(i)] += isolated_lengths_[i];
  for (Index e = 0; e < edge_lengths_.size(); ++e) {
    for (const Source source : map.sources[Edge{e}]) {
      if (map.is_path(source)) lengths[map.feature_of(source)] += edge_lengths_[Edge{e}];
    }
  }
}

/// The dimension of the operation's main result: the first layer's if the result lies within that
/// layer, the lowest for an intersection, and otherwise the highest.
int OverlayResult::natural_dimension() const {
  if (layer_kinds_.empty()) return 2;
  const auto [lowest, highest] = std::ranges::minmax(layer_kinds_, {}, &LayerKind::dimension);
  if (keeps_first_ground(options.operation)) return layer_kinds_.front().dimension;
  return (options.operation == Operation::intersection ? lowest : highest).dimension;
}

Rows OverlayResult::polygon_rows(const Context& context) const {
  Rows rows =
      select_rows(map.topology, map.covers, map.features, options.operation, options.mode, context);
  if (plan.sheets > 0) order_west_to_east(map, rows);
  if (group_members_.empty()) return rows;
  // Each member of a united group still has a row. The first of them has all the group's faces.
  std::vector<Index> row_of_group(map.features.feature_count(), no_index);
  for (Index row = 0; row < rows.size(); ++row) row_of_group[rows.sources[row].front()] = row;
  std::vector<bool> has_given_faces(rows.size());
  Rows members;
  for (const auto& [feature, group] : group_members_) {
    const Index row = row_of_group[group];
    if (row == no_index) continue;
    members.sources.add({&feature, 1});
    members.source_sizes.push_back(areas.of_feature.empty() ? 0 : areas.of_feature[feature]);
    members.cells.add(has_given_faces[row] ? std::span<const Index>() : rows.cells[row]);
    has_given_faces[row] = true;
  }
  return members;
}

std::vector<Rows> OverlayResult::select(const Context& context) const {
  std::vector<Rows> all;
  if (options.polygonize) {
    drop_flattened(map, all.emplace_back(enclosed_faces(map, areas, context)), context);
    return all;
  }
  const int natural = natural_dimension();
  if (natural == 2) all.push_back(polygon_rows(context));
  if (natural == 2) drop_flattened(map, all.front(), context);
  if (map.paths.size() == 0 && !options.contacts) return all;
  auto [points, lines] = select_points_and_lines(map, options, context);
  for (Rows* rows : {&lines, &points}) {
    if (rows->size() == 0 && rows->dimension != natural) continue;
    // The rows have Z or M if any layer that gives a row its geometry has.
    for (Index row = 0; row < rows->size(); ++row) {
      const auto incidences =
          std::span(rows->incidences).subspan(rows->sources.starts[row], rows->sources[row].size());
      const auto own = static_cast<std::size_t>(std::ranges::find(incidences, Incidence::own) -
                                                incidences.begin());
      if (own == incidences.size()) continue;
      const LayerKind& kind = layer_kinds_[map.features.layer_of(rows->sources[row][own])];
      rows->has_z |= kind.has_z;
      rows->has_m |= kind.has_m;
    }
    all.push_back(std::move(*rows));
  }
  return all;
}

double OverlayResult::size_of_cell(const Rows& rows, Index cell) const {
  if (rows.dimension == 2) return areas.of_face[Face{cell}];
  if (rows.dimension == 0) return 1;
  const auto [along, position] = rows.steps[cell];
  if (position == no_index) return length_of(map, map.ruler(), along);
  if (along != none<Halfedge>) return edge_lengths_[edge(along)];
  double length = 0;
  for (Index next = position; map.is_isolated(next); ++next) length += isolated_lengths_[next];
  return length;
}

double OverlayResult::size(const Rows& rows, Index row) const {
  double sum = 0;
  for (const Index cell : rows.cells[row]) sum += size_of_cell(rows, cell);
  return sum;
}

/// `size` as a fraction of a feature's whole size in that dimension.
double OverlayResult::part_of(Index feature, int dimension, double size) const {
  if (dimension == 2) return size / areas.of_feature[feature];
  const std::vector<double>& wholes = path_sizes_.at(static_cast<std::size_t>(dimension));
  return wholes.empty() || wholes[feature] == 0 ? 0 : size / wholes[feature];
}

void OverlayResult::find_history(const Rows& rows, Index row,
                                 std::vector<HistoryEntry>& links) const {
  links.clear();
  if (!absorption || rows.dimension < 2) {
    const double whole = rows.source_sizes.empty() ? size(rows, row) : 0;
    const int dimension = options.polygonize ? 1 : rows.dimension;
    for (Index entry = rows.sources.starts[row]; entry < rows.sources.starts[row + 1]; ++entry) {
      const Index feature = rows.sources.items[entry];
      const double part = rows.source_sizes.empty() ? whole : rows.source_sizes[entry];
      const bool is_part = rows.incidences.empty() || rows.incidences[entry] == Incidence::own;
      links.push_back({feature, dimension == 2 ? part : 0, dimension == 1 ? part : 0,
                       is_part ? part_of(feature, dimension, part) : 0});
    }
    return;
  }
  std::map<std::pair<bool, Index>, double> parts;
  for (const Index f : rows.cells[row]) {
    const bool absorbed = absorption->faces.contains(Face{f});
    for (const Index feature :
         named_features(options.operation, absorption->covers_before[Face{f}], map.features)) {
      if (absorbed || std::ranges::binary_search(rows.sources[row], feature))
        parts[{absorbed, feature}] += areas.of_face[Face{f}];
    }
  }
  for (const auto& [key, area] : parts) {
    const auto [absorbed, feature] = key;
    links.push_back({feature, area, 0, area / absorption->feature_areas_before[feature], absorbed});
  }
}

}  // namespace acetate::detail
