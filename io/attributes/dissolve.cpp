// Dissolves rows by attribute, with no geometric union. Every row is a set of cells of the same
// arrangement, so a dissolved row is simply the union of those sets, and the edges between its
// faces are left out when its polygons are built. Grouping the rows and sorting their cells takes
// O(n log n) time. Rows may overlap and a feature may be cut into many rows, so totals stay right
// only because each cell, and each feature's own value, counts once in a group.

#include "acetate/io/attributes/dissolve.hpp"

#include <map>
#include <set>

#include "acetate/io/attributes/input_rules.hpp"
#include "acetate/io/model/names.hpp"
#include "acetate/io/text/syntax.hpp"

namespace acetate::io {
namespace {

template <class T>
void sort_distinct(std::vector<T>& items) {
  std::ranges::sort(items);
  items.erase(std::unique(items.begin(), items.end()), items.end());
}

/// Replaces the rows by one row for each group. Rows may overlap, so each face is counted once for
/// the group and once for each feature.
void join_rows(ResultLayer& result, const detail::Lists<Index>& groups) {
  // Where the planner has united the groups, each row has one feature, and says how large that is.
  const bool is_united = result.rows.dimension == 2 && !result.rows.source_sizes.empty();
  detail::Rows joined;
  std::vector<Index> faces;
  std::vector<std::pair<Index, Index>> parts;
  for (Index group = 0; group < groups.size(); ++group) {
    faces.clear();
    parts.clear();
    for (const Index row : groups[group]) {
      if (is_united) parts.emplace_back(result.rows.sources[row].front(), row);
      for (const Index face : result.rows.cells[row]) {
        faces.push_back(face);
        if (is_united) continue;
        for (const Index feature : result.rows.sources[row]) parts.emplace_back(feature, face);
      }
    }
    sort_distinct(faces);
    sort_distinct(parts);
    joined.cells.add(faces);
    for (std::size_t i = 0; i < parts.size(); ++i) {
      if (i == 0 || parts[i].first != parts[i - 1].first) {
        joined.sources.items.push_back(parts[i].first);
        joined.source_sizes.push_back(0);
      }
      joined.source_sizes.back() += is_united
                                        ? result.rows.source_sizes[parts[i].second]
                                        : result.overlay.size_of_cell(result.rows, parts[i].second);
    }
    joined.sources.close();
  }
  result.rows.sources = std::move(joined.sources);
  result.rows.cells = std::move(joined.cells);
  result.rows.source_sizes = std::move(joined.source_sizes);
  result.rows.incidences.clear();
  result.rows_are_connected = false;
}

/// Keeps one row for each feature of `input`, so that a feature's value counts once however many of
/// its pieces are dissolved. The feature's fid is in the column whose index is `input`.
std::vector<std::span<const Value>> once_per_feature(std::vector<std::span<const Value>> rows,
                                                     Index input) {
  std::set<Value> seen;
  if (input != no_index)
    std::erase_if(rows,
                  [&](auto row) { return is_null(row[input]) || !seen.insert(row[input]).second; });
  return rows;
}

/// Appends the lowest fid from each input, and then the number of features from each input.
void append_sources(const ResultLayer& result, Index row, std::vector<Value>& values) {
  const auto inputs = static_cast<Index>(result.overlay.layers.size());
  for (Index input = 0; input < inputs; ++input) {
    const auto features = result.sources(row, input);
    const auto fid = [&](Index feature) { return result.fid(input, feature); };
    values.push_back(features.empty() ? Value() : Value(fid(std::ranges::min(features, {}, fid))));
  }
  for (Index input = 0; input < inputs; ++input)
    values.emplace_back(std::ssize(result.sources(row, input)));
}

}  // namespace

detail::Lists<Index> group_rows(const AttributeRows& attributes, Index count,
                                std::span<const std::size_t> keys) {
  const auto before = [&](Index a, Index b) {
    for (const std::size_t key : keys) {
      if (const auto order = compare_values(attributes.row(a)[key], attributes.row(b)[key]);
          order != 0)
        return order < 0;
    }
    return false;
  };
  std::map<Index, Index, decltype(before)> groups(before);
  std::vector<Index> group_of(count);
  for (Index row = 0; row < count; ++row) {
    group_of[row] = groups.try_emplace(row, static_cast<Index>(groups.size())).first->second;
  }
  return detail::group<Index>(groups.size(), [&](auto emit) {
    for (Index row = 0; row < count; ++row) emit(group_of[row], row);
  });
}

DissolvePlan::DissolvePlan(const Job& job, std::span<const Column> columns,
                           std::vector<Index> owners)
    : owners_(std::move(owners)) {
  for (const std::string& name : split_names(job.dissolve.value())) {
    keys_.push_back(require_column(columns, name, "--dissolve", "the output"));
  }
  for (const std::string& text : job.merges) {
    if (!is_for_dissolving(job, text)) continue;
    const auto [name, how] = split_assignment(text, "--merge", "COLUMN=RULE");
    const MergeRule rule(how, columns, "--merge " + name, "the output");
    const std::size_t column = require_column(columns, unquoted(name), "--merge", "the output");
    static_cast<void>(rule.result_of(columns[column]));
    merged_.emplace_back(column, rule);
  }
}

void DissolvePlan::apply(ResultLayer& result, const Context& context) const {
  AttributeRows before{result.columns.size()};
  for (Index row = 0; row < result.rows.size(); ++row) result.append_values(row, before);
  const detail::Lists<Index> groups = group_rows(before, result.rows.size(), keys_);
  context.check();
  join_rows(result, groups);

  // A key that is an input's fid is among the columns that every dissolved layer has.
  std::vector<std::size_t> keys = keys_;
  std::erase_if(keys, [&](std::size_t key) { return key < result.overlay.layers.size(); });
  std::vector<Column> columns;
  for (const std::size_t key : keys) columns.push_back(result.columns[key]);
  for (const auto& [column, rule] : merged_)
    columns.push_back(rule.result_of(result.columns[column]));
  rename_clashes(columns, 1, reserved_names(result.overlay.layers.size(), true));
  const std::vector<Column> ours = source_columns(result.overlay.layers.size(), true);
  columns.insert(columns.begin(), ours.begin(), ours.end());

  AttributeRows after{columns.size()};
  std::vector<std::span<const Value>> members;
  for (Index group = 0; group < groups.size(); ++group) {
    members.clear();
    for (const Index row : groups[group]) members.push_back(before.row(row));
    append_sources(result, group, after.values);
    for (const std::size_t key : keys)
      after.values.push_back(after.text.keep(members.front()[key]));
    for (const auto& [column, rule] : merged_) {
      after.values.push_back(
          after.text.keep(rule.apply(once_per_feature(members, owners_[column]), column,
                                     result.columns[column].type, before.text)));
    }
  }
  result.columns = std::move(columns);
  result.set_values(std::move(after));
}

}  // namespace acetate::io
