#include "acetate/io/run/tables.hpp"

#include <cmath>
#include <filesystem>

#include "acetate/engine/rounding/tracer.hpp"
#include "acetate/engine/support/parallel.hpp"
#include "acetate/io/data/locator.hpp"
#include "acetate/io/data/text.hpp"
#include "acetate/io/run/json.hpp"

namespace acetate::io {
namespace {

/// How to get from the output's folder to an input that is a local file, so that the two can be
/// moved together. Empty for any other input.
std::string relative_path(const std::string& input, const std::string& output) {
  namespace fs = std::filesystem;
  std::error_code failure;
  const fs::path file = fs::canonical(Locator::parse(input).path, failure);
  if (failure || Locator::parse(output).is_postgis()) return {};
  return file.lexically_relative(
      fs::weakly_canonical(fs::absolute(Locator::parse(output).path), failure).parent_path());
}

std::string file_name(const std::string& output) {
  const Locator locator = Locator::parse(output);
  return locator.is_postgis() ? "" : std::filesystem::weakly_canonical(locator.path).filename();
}

std::string_view command_of(const Job& job) {
  if (job.interpolation) return "interpolate";
  return job.tool == Tool::overlay ? name(job.operation)
                                   : tool_names.at(static_cast<std::size_t>(job.tool));
}

/// Areas overflow or vanish only for coordinates beyond 1e154 or within 1e-162 of each other.
Value finite_or_null(double number) { return std::isfinite(number) ? Value(number) : Value(); }

}  // namespace

Table layer_table(std::string name, const Result& result) {
  // A face is one polygon unless the antimeridian cuts it.
  const GeometryType type =
      result.rows_are_connected && result.overlay.map.surface == Surface::plane
          ? GeometryType::polygon
          : GeometryType::multipolygon;
  Table table{std::move(name), result.columns, type, result.overlay.crs,
              result.overlay.layers[0].is_geography};
  table.columns.insert(table.columns.begin(), {"face_id", ColumnType::int64});
  const auto tracers = std::make_shared<detail::PerWorker<detail::Tracer>>();
  fill_by_row(
      table, result.rows.size(),
      [&result, tracers, type](Index row, Batch& batch) {
        batch.cells.values.emplace_back(std::int64_t{row} + 1);
        result.append_values(row, batch.cells);
        if (batch.wants_geometry)
          batch.add_geometry(tracers->local(result.overlay.map).trace(result.rows.cells[row]),
                             type);
      },
      [&](Index row) { return 1 + result.rows.cells[row].size() / 2; });
  return table;
}

Table history_table(std::string name, const Result& result) {
  Table table{std::move(name),
              {{"face_id", ColumnType::int64},
               {"input", ColumnType::int32},
               {"source_fid", ColumnType::int64},
               {"area", ColumnType::real},
               {"share", ColumnType::real}}};
  const bool marks_absorbed = result.overlay.absorption.has_value();
  if (marks_absorbed) table.columns.push_back({"absorbed", ColumnType::boolean});
  fill_by_row(table, result.rows.size(), [&result, marks_absorbed](Index row, Batch& batch) {
    thread_local std::vector<detail::Link> links;
    result.overlay.find_links(result.rows, row, links);
    for (const auto& [feature, size, share, absorbed] : links) {
      const Index input = result.overlay.map.features.layer_of(feature);
      batch.cells.values.insert(
          batch.cells.values.end(),
          {std::int64_t{row} + 1, std::int64_t{input} + 1, result.fid(input, feature),
           finite_or_null(size), finite_or_null(share)});
      if (marks_absorbed) batch.cells.values.emplace_back(std::int64_t{absorbed});
    }
  });
  return table;
}

Table inputs_table(std::string name, std::span<const Layer> layers, const Job& job) {
  Table table{std::move(name),
              {{"input", ColumnType::int32},
               {"source"},
               {"path"},
               {"layer"},
               {"crs"},
               {"features", ColumnType::int64},
               {"fingerprint"},
               {"output"},
               {"operation"},
               {"options"},
               {"version"},
               {"format", ColumnType::int32}}};
  table.batch_count = 1;
  table.fill = [layers, &job](std::size_t, Batch& batch) {
    const auto text = [&](std::string_view value) {
      return value.empty() ? Value() : Value(batch.cells.text.keep(value));
    };
    for (std::size_t i = 0; i < layers.size(); ++i) {
      const Layer& layer = layers[i];
      batch.cells.values.insert(
          batch.cells.values.end(),
          {static_cast<std::int64_t>(i + 1), text(layer.source),
           text(relative_path(job.inputs[i], job.output)), text(layer.name),
           text(layer.crs.definition()), std::ssize(layer.fids), text(layer.fingerprint()),
           text(file_name(job.output)), command_of(job), text(options_json(job)), version(),
           output_format});
    }
  };
  return table;
}

}  // namespace acetate::io
