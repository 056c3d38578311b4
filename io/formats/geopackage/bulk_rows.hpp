#pragma once

#include <filesystem>

#include "acetate/io/model/table.hpp"

namespace acetate::io {

/// Fills the empty tables that GDAL has created in a closed GeoPackage, and brings their spatial
/// indexes, extents and counts up to date as GDAL's triggers would have.
///
/// Returns false, having changed nothing, if the file is not laid out as expected. `is_temporary`
/// says that the file will be deleted, so it need not reach the disk.
bool fill_geopackage(const std::filesystem::path& path, bool is_temporary,
                     std::span<const Table> tables, const Context& context);

}  // namespace acetate::io
