#include "acetate/io/formats/geojson/writer.hpp"

#include <atomic>
#include <cmath>

#include "acetate/io/model/json_text.hpp"
#include "acetate/io/text/text.hpp"
#include "acetate/io/writing/text_file.hpp"

namespace acetate::io {

namespace {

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
    const std::span<const Value> values = batch.attributes.row(row);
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
