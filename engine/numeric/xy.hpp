#pragma once

#include <compare>

namespace acetate {

/// Coordinates as files hold them: easting and northing, or longitude and latitude in degrees.
/// They are ordered by x, then by y.
struct XY {
  double x;
  double y;

  friend auto operator<=>(const XY&, const XY&) = default;
};

}  // namespace acetate
