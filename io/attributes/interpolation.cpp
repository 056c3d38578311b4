// Areal interpolation by area weighting: moves values from source polygons to target polygons. Each
// face of the overlay knows the features that cover it, so adding up the faces of a target gives
// the area that it shares with each source, with no further geometry. The work is one map update
// for each face, target and source that coincide.
//
// An extensive value is divided in proportion to the shared areas. An intensive value is their
// weighted mean. A categorical column gives the share of the target that each class covers. Unless
// targets overlap, what the targets receive of an extensive column and what is reported as outside
// them add up to the total of the sources.

#include "acetate/io/attributes/interpolation.hpp"

#include <map>
#include <set>

#include "acetate/detail/overlay/planner.hpp"
#include "acetate/io/attributes/merge_rule.hpp"
#include "acetate/io/model/names.hpp"
#include "acetate/io/text/text.hpp"

namespace acetate::io {
namespace {

constexpr std::size_t max_classes = 1000;

/// Calls `visit(source, area)` for each source that meets a target.
template <class Visit>
void for_each_overlap(const ResultLayer& result, Index target, Visit visit) {
  const auto& lists = result.rows.sources;
  for (Index entry = lists.starts[target]; entry + 1 < lists.starts[target + 1]; ++entry) {
    visit(lists.items[entry], result.rows.source_sizes[entry]);
  }
}

}  // namespace

/// The distinct values of a categorical column, in order, and the index of each source's value.
struct InterpolationPlan::Classes {
  Classes(const Layer& source, std::size_t column) {
    std::set<Value, ValueLess> distinct;
    for (std::size_t f = 0; f < source.fids.size(); ++f)
      distinct.insert(source.attributes.row(f)[column]);
    distinct.erase(Value());
    if (distinct.size() > max_classes) {
      fail(ErrorCode::limit,
           "--categorical {}: {} has over {} classes, each of which would be a column; "
           "use --weights",
           source.columns[column].name, source.label(), max_classes);
    }
    values.assign(distinct.begin(), distinct.end());
    for (std::size_t f = 0; f < source.fids.size(); ++f) {
      const auto found =
          std::ranges::equal_range(values, source.attributes.row(f)[column], ValueLess());
      of_source.push_back(found.empty() ? no_index
                                        : static_cast<Index>(found.begin() - values.begin()));
    }
  }

  std::vector<Value> values;
  std::vector<Index> of_source;
};

InterpolationPlan::InterpolationPlan(const Interpolation& request, const LayerInfo& source)
    : by_covered_part_(request.by_covered_part) {
  std::set<std::size_t> used;
  const auto find = [&](const std::vector<std::string>& names, const char* option, bool numeric) {
    std::vector<std::size_t> found;
    for (const std::string& name : names) {
      const std::size_t column =
          found.emplace_back(require_column(source.columns, name, option, source.label()));
      if (numeric && !is_number(source.columns[column].type)) {
        fail(ErrorCode::usage, "{}: column '{}' does not hold numbers; try --categorical", option,
             name);
      }
      if (!used.insert(column).second)
        fail(ErrorCode::usage, "{}: column '{}' is moved twice", option, name);
    }
    return found;
  };
  extensive_ = find(request.extensive, "--extensive", true);
  intensive_ = find(request.intensive, "--intensive", true);
  categorical_ = find(request.categorical, "--categorical", false);
  if (used.empty() != request.weights_only) {
    fail(ErrorCode::usage,
         "interpolate takes either columns to move, with --extensive, --intensive or "
         "--categorical, or else --weights");
  }
}

void InterpolationPlan::configure(const Interpolation& request, detail::OverlayOptions& options) {
  options.operation = Operation::union_;
  options.mode = RowMode::combinations;
  options.measured = true;
  // Sources of one class that overlap must count once, so for classes they stay together.
  options.planning = {.first_dealt_layer = request.categorical.empty() ? 0U : 1U,
                      .needs_geometry = false};
}

/// Gives each target a row, whose sources are the source features that it meets and then the target
/// itself, each with the shared area.
void InterpolationPlan::find_overlaps(ResultLayer& result) {
  const detail::RoundedArrangement& map = result.overlay.map;
  const Index sources = map.features.first_of(1);
  std::vector<double> uncovered(sources);
  faces_of_ = faces_by_feature(map);
  for (Index f = 0; f < map.topology.face_count(); ++f) {
    const auto cover = map.covers[Face{f}];
    const std::size_t targets = map.features.in_layer(cover, 1).size();
    targets_overlap_ |= targets > 1 && targets < cover.size();
    if (targets > 0) continue;
    for (const Index source : cover) uncovered[source] += result.overlay.areas.of_face[Face{f}];
  }

  divisor_.assign(sources, 0);
  std::map<Index, double> overlaps;
  for (Index target = 0; target < result.overlay.layers[1].fids.size(); ++target) {
    overlaps.clear();
    for (const Index f : faces_of_[sources + target]) {
      const Face face{f};
      const double area = result.overlay.areas.of_face[face];
      for (const Index source : map.features.in_layer(map.covers[face], 0)) {
        if (area > 0) overlaps[source] += area;
      }
    }
    overlaps[sources + target] = result.overlay.areas.of_feature[sources + target];
    for (const auto& [feature, area] : overlaps) {
      result.rows.sources.items.push_back(feature);
      result.rows.source_sizes.push_back(area);
      if (feature < sources) divisor_[feature] += area;
    }
    result.rows.sources.close();
  }
  for (Index source = 0; source < sources; ++source) {
    const double whole = result.overlay.areas.of_feature[source];
    // If the targets are in sheets, no face shows that they overlap, but their shares add up to
    // more than all. A millionth is far more than rounding can add.
    targets_overlap_ |= result.overlay.plan.last_dealt_layer == 1 &&
                        divisor_[source] + uncovered[source] > whole * (1 + 1e-6);
    outside_.push_back(divisor_[source] == 0 ? 1
                       : by_covered_part_    ? 0
                                             : uncovered[source] / whole);
    if (!by_covered_part_) divisor_[source] = whole;
  }
}

Value InterpolationPlan::weighted(const ResultLayer& result, Index target, std::size_t column,
                                  bool extensive) const {
  long double sum = 0;
  long double weights = 0;
  for_each_overlap(result, target, [&](Index source, double area) {
    if (const auto value = number_in(result.attributes(0, source)[column])) {
      const double weight = extensive ? area / divisor_[source] : area;
      sum += static_cast<long double>(*value) * weight;
      weights += weight;
    }
  });
  if (weights == 0) return Null();
  return static_cast<double>(extensive ? sum : sum / weights);
}

/// Appends the class that covers most of the target, and then the share that each class covers.
void InterpolationPlan::append_classes(const ResultLayer& result, Index target,
                                       const Classes& classes, std::vector<Value>& values) const {
  std::vector<double> areas(classes.values.size());
  std::vector<Face> counted(classes.values.size(), none<Face>);
  for (const Index f : faces_of_[result.overlay.map.features.first_of(1) + target]) {
    const Face face{f};
    for (const Index source :
         result.overlay.map.features.in_layer(result.overlay.map.covers[face], 0)) {
      const Index kind = classes.of_source[source];
      if (kind != no_index && std::exchange(counted[kind], face) != face)
        areas[kind] += result.overlay.areas.of_face[face];
    }
  }
  const auto largest = std::ranges::max_element(areas);
  if (largest == areas.end() || *largest == 0)
    return values.resize(values.size() + 1 + areas.size());
  values.push_back(classes.values[static_cast<std::size_t>(largest - areas.begin())]);
  const double whole =
      result.overlay.areas.of_feature[result.overlay.map.features.first_of(1) + target];
  for (const double area : areas) values.emplace_back(area / whole);
}

Summary::Total InterpolationPlan::account_for(const ResultLayer& result, std::size_t column) const {
  long double total = 0;
  long double outside = 0;
  for (Index source = 0; source < outside_.size(); ++source) {
    const long double value = number_in(result.attributes(0, source)[column]).value_or(0);
    total += value;
    outside += value * outside_[source];
  }
  return {result.overlay.layers[0].columns[column].name, static_cast<double>(total),
          static_cast<double>(outside)};
}

std::vector<Summary::Total> InterpolationPlan::apply(ResultLayer& result) {
  find_overlaps(result);
  const Layer& source = result.overlay.layers[0];
  const Layer& target = result.overlay.layers[1];
  std::vector<Summary::Total> totals;
  std::vector<Column> moved;
  std::vector<Classes> classes;
  for (const std::size_t column : extensive_) totals.push_back(account_for(result, column));
  for (const auto& columns : {extensive_, intensive_}) {
    for (const std::size_t column : columns)
      moved.push_back({source.columns[column].name, ColumnType::real});
  }
  for (const std::size_t column : categorical_) {
    moved.push_back(source.columns[column]);
    for (const Value& value : classes.emplace_back(source, column).values) {
      moved.push_back({source.columns[column].name + "_" + to_text(value), ColumnType::real});
    }
  }
  std::vector<std::string> reserved = reserved_names(2, false);
  rename_clashes(moved, 1, reserved);
  for (const Column& column : moved) reserved.push_back(column.name);
  result.columns = target.columns;
  for (Column& column : result.columns) column.is_copied = true;
  rename_clashes(result.columns, 2, reserved);
  result.columns.insert(result.columns.begin(), {"fid_2", ColumnType::int64});
  result.columns.insert(result.columns.end(), moved.begin(), moved.end());

  AttributeRows attributes{result.columns.size()};
  for (Index t = 0; t < target.fids.size(); ++t) {
    attributes.values.emplace_back(target.fids[t]);
    std::ranges::copy(target.attributes.row(t), std::back_inserter(attributes.values));
    for (const std::size_t column : extensive_)
      attributes.values.push_back(weighted(result, t, column, true));
    for (const std::size_t column : intensive_)
      attributes.values.push_back(weighted(result, t, column, false));
    for (const Classes& column : classes) append_classes(result, t, column, attributes.values);
  }
  result.set_values(std::move(attributes));
  return totals;
}

Table InterpolationPlan::weights_table(std::string name, const ResultLayer& result) const {
  Table table{std::move(name),
              {{"source_fid", ColumnType::int64},
               {"target_fid", ColumnType::int64},
               {"area", ColumnType::real},
               {"weight", ColumnType::real},
               {"target_share", ColumnType::real}}};
  fill_by_row(table, result.rows.size(), [this, &result](Index row, Batch& batch) {
    const Index target = result.rows.sources[row].back();
    for_each_overlap(result, row, [&](Index source, double area) {
      batch.attributes.values.insert(
          batch.attributes.values.end(),
          {result.fid(0, source), result.fid(1, target), area, area / divisor_[source],
           area / result.overlay.areas.of_feature[target]});
    });
  });
  return table;
}

detail::Lists<Index> arrange_targets(Overlay& overlay, const Context& context) {
  // Empty sources keep the features' numbers as they are.
  std::vector<Shapes> layers(1);
  const Index sources = overlay.map.features.first_of(1);
  for (Index f = 0; f < sources; ++f) layers[0].add_feature();
  layers.push_back(overlay.layers[1].shapes);
  detail::release(overlay.map);
  const detail::OverlayOptions alone{
      .map = overlay.options.map, .measured = false, .planning = {.first_dealt_layer = 1}};
  overlay.map = plan_and_arrange(std::move(layers), alone, {}, context).map;
  detail::Lists<Index> faces = faces_by_feature(overlay.map);
  faces.starts.erase(faces.starts.begin(), faces.starts.begin() + sources);
  return faces;
}

}  // namespace acetate::io
