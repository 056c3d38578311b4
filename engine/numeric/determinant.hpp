#pragma once

// The one predicate on the hot path: which way one direction turns from another.

#include <cmath>
#include <optional>

#include "acetate/engine/numeric/sign.hpp"
#include "acetate/engine/numeric/xy.hpp"

namespace acetate::detail {

/// With u = 2^-53, each product of two rounded differences is within (1 + u)^3 - 1 of the truth,
/// relatively, and the last subtraction keeps its sign. 4u covers 3u, the terms in u^2 and the
/// rounding of the bound. Fusing a multiplication with an addition only lowers the error.
inline constexpr double turn_relative_error = 0x1p-51;

/// A product that underflows loses up to 2^-1075 instead. The smallest normal double covers that,
/// and unlike a subnormal it does not slow the processor.
inline constexpr double turn_absolute_error = 0x1p-1022;

/// Stage one: the sign of (b - a) x (d - c), if doubles suffice.
inline std::optional<Sign> filtered_turn(const XY& a, const XY& b, const XY& c, const XY& d) {
  const double left = (b.x - a.x) * (d.y - c.y);
  const double right = (b.y - a.y) * (d.x - c.x);
  const double error =
      turn_relative_error * (std::abs(left) + std::abs(right)) + turn_absolute_error;
  if (std::abs(left - right) > error) return left > right ? Sign::positive : Sign::negative;
  return std::nullopt;
}

/// Stage two: the cases that maps are full of. Settles shared vertices, axis-parallel edges and
/// points close enough for their differences to be exact.
std::optional<Sign> common_turn(XY a, XY b, XY c, XY d);

/// Stages two and three.
Sign exact_turn(const XY& a, const XY& b, const XY& c, const XY& d);

/// The exact sign of (b - a) x (d - c): positive if the second direction turns left from the first.
inline Sign turn(const XY& a, const XY& b, const XY& c, const XY& d) {
  const auto sign = filtered_turn(a, b, c, d);
  return sign ? *sign : exact_turn(a, b, c, d);
}

/// Positive if `p` is to the left of the line from `a` to `b`.
inline Sign orientation(const XY& a, const XY& b, const XY& p) { return turn(a, b, a, p); }

}  // namespace acetate::detail
