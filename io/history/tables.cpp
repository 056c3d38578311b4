#include "acetate/io/history/tables.hpp"

#include <cmath>
#include <filesystem>

#include "acetate/io/history/json.hpp"
#include "acetate/io/model/locator.hpp"

namespace acetate::io {
namespace {

/// The path from the output's folder to an input that is a local file, so that the two can be moved
/// together. Empty for any other input.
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

Table history_table(std::string name, std::span<const ResultLayer> results) {
  const Overlay& overlay = results.front().overlay;
  const bool has_lines =
      overlay.options.polygonize ||
      std::ranges::any_of(results, [](const ResultLayer& r) { return r.rows.dimension == 1; });
  const bool marks_absorbed = overlay.absorption.has_value();
  Table table{std::move(name),
              {{"face_id", ColumnType::int64},
               {"input", ColumnType::int32},
               {"source_fid", ColumnType::int64},
               {"area", ColumnType::real},
               {"share", ColumnType::real}}};
  if (has_lines) table.columns.push_back({"length", ColumnType::real});
  if (marks_absorbed) table.columns.push_back({"absorbed", ColumnType::boolean});
  const auto count = static_cast<Index>(results.back().first_id - results.front().first_id +
                                        results.back().rows.size());
  fill_by_row(table, count, [=, &overlay](Index number, Batch& batch) {
    const std::int64_t id = results.front().first_id + number;
    const ResultLayer& result =
        *std::prev(std::ranges::upper_bound(results, id, {}, &ResultLayer::first_id));
    thread_local std::vector<detail::HistoryEntry> entries;
    overlay.find_history(result.rows, static_cast<Index>(id - result.first_id), entries);
    std::vector<Value>& values = batch.attributes.values;
    for (const auto& [feature, area, length, share, absorbed] : entries) {
      const Index input = overlay.map.features.layer_of(feature);
      values.insert(values.end(), {id, std::int64_t{input} + 1, result.fid(input, feature),
                                   finite_or_null(area), finite_or_null(share)});
      if (has_lines) values.push_back(finite_or_null(length));
      if (marks_absorbed) values.emplace_back(std::int64_t{absorbed});
    }
  });
  return table;
}

Table inputs_table(std::string name, std::span<const LayerInfo> inputs,
                   std::span<const Digest> digests, const Crs& output_crs, const Job& job,
                   std::span<const std::string> further_layers) {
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
               {"format", ColumnType::int32},
               {"output_crs"}}};
  table.batch_count = 1;
  table.fill = [inputs, digests, &job, crs = output_crs.definition(),
                options = options_json(job, further_layers)](std::size_t, Batch& batch) {
    const auto text = [&](std::string_view value) {
      return value.empty() ? Value() : Value(batch.attributes.text.keep(value));
    };
    for (std::size_t i = 0; i < inputs.size(); ++i) {
      const LayerInfo& layer = inputs[i];
      const bool is_partial = digests[i].is_partial;
      batch.attributes.values.insert(
          batch.attributes.values.end(),
          {static_cast<std::int64_t>(i + 1), text(layer.source),
           text(relative_path(job.inputs[i], job.output)), text(layer.name),
           text(layer.crs.definition()),
           static_cast<std::int64_t>(is_partial ? layer.expected_features : digests[i].features),
           text(is_partial ? "" : digests[i].fingerprint()), text(file_name(job.output)),
           command_of(job), text(options), version(), output_format, text(crs)});
    }
  };
  return table;
}

}  // namespace acetate::io
