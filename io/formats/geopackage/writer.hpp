#pragma once

#include "acetate/io/writing/destination.hpp"

namespace acetate::io {

/// Opens a new or existing GeoPackage as the output. The file's other layers are kept.
std::unique_ptr<Destination> open_geopackage(const Target& target, const Context& context);

}  // namespace acetate::io
