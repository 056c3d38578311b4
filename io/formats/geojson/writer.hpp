#pragma once

#include <filesystem>
#include "acetate/io/writing/destination.hpp"

namespace acetate::io {

/// GDAL's writer rounds coordinates. This one writes the shortest text that gives back each double.
void write_geojson(const std::filesystem::path& path, const Table& table, const Context& context, const Notify& notify);

}  // namespace acetate::io
