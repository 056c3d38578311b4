#pragma once

// The records of a .shp file.

#include "acetate/io/model/wkb.hpp"

namespace acetate::io {

/// The format's own code for a type that is not curved.
std::uint32_t shape_type(GeometryType type);

void append_box(std::string& out, const Box& box);

/// Appends what follows a record's header. The shape's least and greatest Z and M are added to
/// `values`, as if they were x and y.
void append_shape(std::string& out, std::string_view wkb, const Box& box, Box& values);

}  // namespace acetate::io
