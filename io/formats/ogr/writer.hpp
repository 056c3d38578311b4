#pragma once

// Writes a table through OGR, feature by feature, for the formats that have no writer of their own.

#include <filesystem>

#include "acetate/io/gdal/handles.hpp"
#include "acetate/io/writing/destination.hpp"

namespace acetate::io {

/// Returns the name of the driver for the output's extension. Throws if there is no such driver.
std::string ogr_driver_for(const std::string& output);

bool holds_several_layers(const std::string& driver);

/// Gives a notice unless the driver keeps every bit of every coordinate.
void note_inexact_driver(const std::string& driver, const Notify& notify);

void write_with_ogr(const std::string& driver, const std::filesystem::path& path,
                    const Table& table, const Context& context, const Notify& notify);

/// Creates the table's schema. In a GeoPackage, a layer's first column becomes the primary key.
OGRLayerH create_ogr_layer(const Dataset& dataset, const Table& table, const Notify& notify);

/// Writes the rows of a table, and returns their number.
std::size_t fill_ogr_layer(OGRLayerH layer, const Table& table, const Context& context);

}  // namespace acetate::io
