#pragma once

#include <filesystem>

#include "acetate/io/model/table.hpp"

namespace acetate::io {

/// The bulk path: fills the empty tables that GDAL has created in a closed GeoPackage, and brings
/// their spatial indexes, extents and counts up to date as GDAL's triggers would have.
///
/// Returns false, having changed nothing, if the file is not laid out as expected. A file
/// that `is_temporary` is not hurried to the disk.
bool fill_geopackage(const std::filesystem::path& path, bool is_temporary,
                     std::span<const Table> tables, const Context& context);

}  // namespace acetate::io
