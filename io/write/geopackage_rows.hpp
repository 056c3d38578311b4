#pragma once

#include "acetate/io/data/sqlite.hpp"
#include "acetate/io/write/table.hpp"

namespace acetate::io {

/// The bulk path: fills an empty table that GDAL has created, and brings its spatial index, extent
/// and feature count up to date as GDAL's triggers would have.
void fill_geopackage_table(Database& database, const Table& table, const Context& context);

}  // namespace acetate::io
