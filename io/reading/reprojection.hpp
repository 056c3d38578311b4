#pragma once

#include "acetate/io/model/crs.hpp"

namespace acetate::io {

/// Whether PROJ takes a point from one CRS to the other by ignoring that their datums differ.
bool is_ballpark(const Crs& from, const Crs& to, XY point);

}  // namespace acetate::io
