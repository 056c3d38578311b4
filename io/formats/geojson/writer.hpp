#pragma once

#include <filesystem>

#include "acetate/io/writing/destination.hpp"

namespace acetate::io {

/// Writes a table as GeoJSON, with the shortest text that reads back as the same doubles. GDAL's
/// writer is not used, because it rounds coordinates.
void write_geojson(const std::filesystem::path& path, const Table& table, const Context& context,
                   const Notify& notify);

}  // namespace acetate::io
