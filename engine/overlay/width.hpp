#pragma once

#include <span>

#include "acetate/engine/numeric/xy.hpp"

namespace acetate::detail {

/// An edge of a region's border, directed so that the region is on its left.
struct Side {
  XY from;
  XY to;
};

/// Whether a disc of this diameter fits somewhere in the plane region that `sides` bound.
bool holds_disc(std::span<const Side> sides, double diameter);

}  // namespace acetate::detail
