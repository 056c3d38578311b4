#pragma once

#include <filesystem>

#include "acetate/io/writing/destination.hpp"

namespace acetate::io {

/// Writes a .shp with its .shx, .dbf, .cpg and .prj. GDAL's writer is not used, because it is
/// several times slower and rounds numbers to 15 decimals. Data that the format cannot hold causes
/// an error that names it, or is converted with a notice.
void write_shapefile(const std::filesystem::path& path, const Table& table, const Context& context,
                     const Notify& notify);

}  // namespace acetate::io
