#pragma once

#include "acetate/io/writing/destination.hpp"

namespace acetate::io {

/// A layer and its tables in a GeoPackage, new or not. The file's other layers are kept.
std::unique_ptr<Destination> open_geopackage(const Target& target, const Context& context);

}  // namespace acetate::io
