#pragma once

// GDAL's own text writers round a coordinate that looks like a decimal with noise on it, whatever
// the precision asked for, and that can make edges cross. These keep every bit.

#include <filesystem>

#include "acetate/io/write/destination.hpp"

namespace acetate::io {

/// RFC 4180, in UTF-8. Any geometry goes in a first column, `WKT`.
void write_csv(const std::filesystem::path& path, const Table& table, const Context& context,
               const Notify& notify);

/// A CRS other than WGS 84 is named in a `crs` member, which GDAL and QGIS read.
void write_geojson(const std::filesystem::path& path, const Table& table, const Context& context,
                   const Notify& notify);

/// Appends `text` as a JSON string.
void append_json_string(std::string& out, std::string_view text);

/// Appends a value as JSON. Numbers that are not finite become null.
void append_json_value(std::string& out, const Value& value, ColumnType type);

}  // namespace acetate::io
