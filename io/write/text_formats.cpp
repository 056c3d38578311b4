#include "acetate/io/write/text_formats.hpp"

#include <atomic>
#include <cmath>
#include <nlohmann/json.hpp>

#include "acetate/io/data/text.hpp"
#include "acetate/io/rules/names.hpp"
#include "acetate/io/system/file.hpp"

namespace acetate::io {
namespace {

/// Writes `head`, then what `append_row` makes of each row with `between` between them, then
/// `tail`.
template <class AppendRow>
void write_text(const std::filesystem::path& path, const Table& table, const Context& context,
                std::array<std::string_view, 3> head_between_tail, AppendRow append_row) {
  const auto [head, between, tail] = head_between_tail;
  File file = File::create(path);
  file.write(head);
  bool started = false;
  stream(table, context, [&, between = between](const Batch& batch) {
    std::string text;
    for (std::size_t row = 0; row < batch.size(); ++row) {
      text += between;
      append_row(text, batch, row);
    }
    return [&, between, text = std::move(text)] {
      if (text.empty()) return;
      file.write(std::string_view(text).substr(std::exchange(started, true) ? 0 : between.size()));
    };
  });
  file.write(tail);
  file.close();
}

void append_csv_text(std::string& out, std::string_view text) {
  const bool plain = !text.empty() && text.find_first_of(",\"\r\n") == std::string_view::npos;
  out += plain ? text : double_quoted(text);
}

std::string geojson_head(const Table& table) {
  std::string head = R"({"type":"FeatureCollection","name":)";
  append_json_string(head, table.name);
  if (table.crs && table.crs.label() != "EPSG:4326" && table.crs.label() != "OGC:CRS84") {
    head += R"(,"crs":{"type":"name","properties":{"name":)";
    append_json_string(
        head, table.crs.code.empty()
                  ? table.crs.wkt
                  : fmt::format("urn:ogc:def:crs:{}::{}", table.crs.authority, table.crs.code));
    head += "}}";
  }
  return head + ",\"features\":[\n";
}

}  // namespace

void append_json_string(std::string& out, std::string_view text) {
  out += '"';
  for (const char c : text) {
    if (c == '"' || c == '\\') out += '\\';
    if (static_cast<unsigned char>(c) < 0x20) {
      out += fmt::format("\\u{:04x}", static_cast<int>(c));
    } else {
      out += c;
    }
  }
  out += '"';
}

void append_json_value(std::string& out, const Value& value, ColumnType type) {
  const auto* real = std::get_if<double>(&value);
  const auto* integer = std::get_if<std::int64_t>(&value);
  const std::string text = to_text(value);
  if (is_null(value) || (real != nullptr && !std::isfinite(*real))) {
    out += "null";
  } else if (integer != nullptr && type == ColumnType::boolean) {
    out += *integer != 0 ? "true" : "false";
  } else if (real != nullptr && text.find_first_of(".e") == std::string::npos) {
    out += text + ".0";  // Readers tell a column's type from its values.
  } else if (real != nullptr || integer != nullptr || is_list(type) ||
             (type == ColumnType::json && nlohmann::json::accept(text))) {
    out += text;
  } else {
    append_json_string(out, text);
  }
}

void write_csv(const std::filesystem::path& path, const Table& table, const Context& context,
               const Notify& notify) {
  std::string head = table.geometry ? "WKT," : "";
  std::vector<Column> columns = table.columns;
  if (table.geometry) rename_clashes(columns, 1, std::array{std::string("WKT")});
  for (const Column& column : columns) {
    append_csv_text(head, guarded(column.name));
    head += ',';
  }
  head.back() = '\n';
  std::vector<std::atomic<bool>> has_formula(columns.size());
  const auto append_row = [&](std::string& out, const Batch& batch, std::size_t row) {
    if (table.geometry) {
      if (const std::string_view wkb = batch.geometry(row); !wkb.empty()) {
        append_wkt(out += '"', wkb);
        out += '"';
      }
      out += ',';
    }
    for (std::size_t c = 0; c < columns.size(); ++c) {
      const Value& value = batch.cells.row(row)[c];
      const auto* text = std::get_if<std::string_view>(&value);
      if (text != nullptr && columns[c].is_copied && looks_like_formula(*text))
        has_formula[c] = true;
      if (!is_null(value))
        append_csv_text(out,
                        text != nullptr && !columns[c].is_copied ? guarded(*text) : to_text(value));
      out += ',';
    }
    out.back() = '\n';
  };
  write_text(path, table, context, {head, "", ""}, append_row);
  for (std::size_t c = 0; c < columns.size(); ++c) {
    if (!has_formula[c]) continue;
    notify(
        fmt::format("column '{}' is copied as it is, with text that a spreadsheet would run as a "
                    "formula; import the file as text",
                    columns[c].name));
  }
}

void write_geojson(const std::filesystem::path& path, const Table& table, const Context& context,
                   const Notify& notify) {
  if (table.geometry && !table.crs)
    notify("the result has no CRS, but readers take GeoJSON without one to be in WGS 84");
  if (table.geometry && has_m(*table.geometry))
    notify("GeoJSON has no M values: they were dropped");
  std::vector<std::string> keys;
  for (const Column& column : table.columns) {
    std::string& key = keys.emplace_back(keys.empty() ? "" : ",");
    append_json_string(key, column.name);
    key += ':';
  }
  std::atomic<bool> lost_number = false;
  const auto append_feature = [&](std::string& out, const Batch& batch, std::size_t row) {
    const std::span<const Value> values = batch.cells.row(row);
    out += R"({"type":"Feature","id":)" + to_text(values[0]) + R"(,"properties":{)";
    for (std::size_t c = 0; c < values.size(); ++c) {
      const auto* real = std::get_if<double>(&values[c]);
      if (real != nullptr && !std::isfinite(*real)) lost_number = true;
      append_json_value(out += keys[c], values[c], table.columns[c].type);
    }
    if (!table.geometry || batch.geometry(row).empty()) {
      out += R"(},"geometry":null})";
      return;
    }
    out += fmt::format(R"(}},"geometry":{{"type":"{}","coordinates":)",
                       name(flat(WkbCursor(batch.geometry(row)).type())));
    append_json_coordinates(out, batch.geometry(row));
    out += "}}";
  };
  write_text(path, table, context, {geojson_head(table), ",\n", "\n]}\n"}, append_feature);
  if (lost_number) notify("GeoJSON has no infinity or NaN: such values were written as null");
}

}  // namespace acetate::io
