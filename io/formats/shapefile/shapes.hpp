#pragma once

// Encodes geometry as the records of a .shp file.

#include "acetate/io/model/wkb.hpp"

namespace acetate::io {

/// The shapefile's code for a geometry type, which must not be curved.
std::uint32_t shape_type(GeometryType type);

void append_box(std::string& out, const Box& box);

/// Appends the contents of a record, without its header. `values` is extended by the shape's Z and
/// M values, as if they were x and y.
void append_shape(std::string& out, std::string_view wkb, const Box& box, Box& values);

}  // namespace acetate::io
