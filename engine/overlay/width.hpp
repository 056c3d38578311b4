#pragma once

#include <span>

#include "acetate/engine/numeric/xy.hpp"

namespace acetate::detail {

/// An edge of a region, which has that on its left.
struct Side {
  XY from;
  XY to;
};

/// Whether a disc of this diameter fits somewhere in a region of the plane.
bool holds_disc(std::span<const Side> sides, double diameter);

}  // namespace acetate::detail
