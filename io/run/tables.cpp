#include "acetate/io/run/tables.hpp"

#include <cmath>

#include "acetate/engine/support/parallel.hpp"
#include "acetate/io/data/text.hpp"
#include "acetate/io/run/json.hpp"
#include "acetate/io/run/names.hpp"

namespace acetate::io {
namespace {

constexpr std::size_t rows_per_batch = 1024;

/// Makes a table draw on the result's rows: `add(row, batch)` is called for each, in order.
template <class AddRow>
void fill_by_row(Table& table, const Result& result, AddRow add) {
  const std::size_t count = result.rows.size();
  table.batch_count = (count + rows_per_batch - 1) / rows_per_batch;
  table.fill = [count, add](std::size_t number, Batch& batch) {
    batch.cells.values.reserve(rows_per_batch * batch.cells.width);
    const std::size_t end = std::min(count, (number + 1) * rows_per_batch);
    for (std::size_t row = number * rows_per_batch; row < end; ++row) {
      add(static_cast<Index>(row), batch);
    }
  };
}

/// How many inputs, from the first, lend their attributes.
Index lending_inputs(const Result& result) {
  return uses_masks(result.operation) ? 1 : static_cast<Index>(result.layers.size());
}

std::vector<Column> layer_columns(const Result& result) {
  std::vector<Column> columns = {{"face_id", ColumnType::int64}};
  for (std::size_t n = 1; n <= result.layers.size(); ++n) {
    columns.push_back({fmt::format("fid_{}", n), ColumnType::int64});
  }
  for (std::size_t n = 1; n <= result.layers.size() && result.mode == RowMode::faces; ++n) {
    columns.push_back({fmt::format("count_{}", n), ColumnType::int32});
  }
  std::vector<std::string> reserved = {std::string(geometry_column)};
  for (const Column& column : columns) reserved.push_back(column.name);
  const std::size_t first_copied = columns.size();
  std::vector<WantedName> wanted;
  for (Index input = 0; input < lending_inputs(result); ++input) {
    for (const Column& column : result.layers[input].columns) {
      columns.push_back(column);
      wanted.push_back({column.name, input + std::size_t{1}});
    }
  }
  const std::vector<std::string> names = distinct_names(wanted, reserved);
  for (std::size_t i = 0; i < names.size(); ++i) columns[first_copied + i].name = names[i];
  return columns;
}

void add_attributes(const Result& result, Index row, std::vector<Value>& values) {
  const auto inputs = static_cast<Index>(result.layers.size());
  values.emplace_back(std::int64_t{row} + 1);
  for (Index input = 0; input < inputs; ++input) {
    const Index lead = result.lead(row, input);
    values.push_back(lead == no_index ? Value() : Value(result.fid(input, lead)));
  }
  for (Index input = 0; input < inputs && result.mode == RowMode::faces; ++input) {
    values.emplace_back(std::ssize(result.sources(row, input)));
  }
  for (Index input = 0; input < lending_inputs(result); ++input) {
    if (const Index lead = result.lead(row, input); lead != no_index) {
      std::ranges::copy(result.attributes(input, lead), std::back_inserter(values));
    } else {
      values.resize(values.size() + result.layers[input].columns.size());
    }
  }
}

/// Areas overflow or vanish only for coordinates beyond 1e154 or within 1e-162 of each other.
Value finite_or_null(double number) { return std::isfinite(number) ? Value(number) : Value(); }

}  // namespace

Table layer_table(std::string name, const Result& result) {
  // A face is one polygon unless the antimeridian cuts it.
  const GeometryType type = result.mode == RowMode::faces && result.map.surface == Surface::plane
                                ? GeometryType::polygon
                                : GeometryType::multipolygon;
  Table table{std::move(name), layer_columns(result), type, result.crs};
  const auto tracers = std::make_shared<detail::PerWorker<detail::Tracer>>();
  fill_by_row(table, result, [&result, tracers, type](Index row, Batch& batch) {
    add_attributes(result, row, batch.cells.values);
    batch.add_geometry(tracers->local(result.map).trace(result.rows.faces[row]), type);
  });
  return table;
}

Table history_table(std::string name, const Result& result) {
  Table table{std::move(name),
              {{"face_id", ColumnType::int64},
               {"input", ColumnType::int32},
               {"source_fid", ColumnType::int64},
               {"area", ColumnType::real},
               {"share", ColumnType::real}}};
  fill_by_row(table, result, [&result](Index row, Batch& batch) {
    const double area = result.areas.of(result.rows.faces[row]);
    for (const Index feature : result.rows.sources[row]) {
      const Index input = result.map.features.layer_of(feature);
      batch.cells.values.insert(
          batch.cells.values.end(),
          {std::int64_t{row} + 1, std::int64_t{input} + 1, result.fid(input, feature),
           finite_or_null(area), finite_or_null(area / result.areas.of_feature[feature])});
    }
  });
  return table;
}

Table inputs_table(std::string name, const Result& result, const Job& job) {
  Table table{std::move(name),
              {{"input", ColumnType::int32},
               {"source"},
               {"layer"},
               {"crs"},
               {"features", ColumnType::int64},
               {"operation"},
               {"options"},
               {"version"},
               {"format", ColumnType::int32}}};
  table.batch_count = 1;
  table.fill = [&result, options = options_json(job, result.mode)](std::size_t, Batch& batch) {
    const auto text = [&](std::string_view value) {
      return value.empty() ? Value() : Value(batch.cells.text.keep(value));
    };
    std::int64_t number = 0;
    for (const Layer& layer : result.layers) {
      batch.cells.values.insert(
          batch.cells.values.end(),
          {++number, text(layer.source), text(layer.name), text(layer.crs.definition()),
           std::ssize(layer.fids), acetate::name(result.operation), text(options), version(),
           output_format});
    }
  };
  return table;
}

}  // namespace acetate::io
