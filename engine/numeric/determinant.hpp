#pragma once

// The orientation predicate, which is the only one on the hot path: the sign of the 2 by 2
// determinant that says which way one direction turns from another.
//
// It is a floating-point filter in the manner of Shewchuk's predicates. Stage one evaluates the
// determinant in doubles and compares it with a bound on the error. Stage two settles the
// degenerate cases that are common in maps. Stage three uses balls and then GMP. A stage answers
// only when it is certain, so the sign is always exact, and nearly every call costs only stage one.

#include <cmath>
#include <optional>

#include "acetate/engine/numeric/sign.hpp"
#include "acetate/engine/numeric/xy.hpp"

namespace acetate::detail {

/// With u = 2^-53, each product of two rounded differences has a relative error of at most (1 +
/// u)^3 - 1, and the last subtraction keeps its sign. 4u covers 3u, the terms in u^2 and the
/// rounding of the bound. Fusing a multiplication with an addition only lowers the error.
inline constexpr double turn_relative_error = 0x1p-51;

/// A product that underflows loses up to 2^-1075 instead. The smallest normal double covers that,
/// and unlike a subnormal it does not slow the processor.
inline constexpr double turn_absolute_error = 0x1p-1022;

/// Stage one: the sign of (b - a) x (d - c), or nothing if it is within the error bound of zero.
inline std::optional<Sign> filtered_turn(const XY& a, const XY& b, const XY& c, const XY& d) {
  const double left = (b.x - a.x) * (d.y - c.y);
  const double right = (b.y - a.y) * (d.x - c.x);
  const double error =
      turn_relative_error * (std::abs(left) + std::abs(right)) + turn_absolute_error;
  if (std::abs(left - right) > error) return left > right ? Sign::positive : Sign::negative;
  return std::nullopt;
}

/// Stage two: settles shared vertices, axis-parallel edges, and points so close together that their
/// differences are exact. Returns nothing in other cases.
std::optional<Sign> common_turn(XY a, XY b, XY c, XY d);

/// Runs stage two and, if that does not answer, stage three.
Sign exact_turn(const XY& a, const XY& b, const XY& c, const XY& d);

/// The exact sign of (b - a) x (d - c): positive if the second direction turns left from the first.
inline Sign turn(const XY& a, const XY& b, const XY& c, const XY& d) {
  const auto sign = filtered_turn(a, b, c, d);
  return sign ? *sign : exact_turn(a, b, c, d);
}

/// Positive if `p` is to the left of the line from `a` to `b`.
inline Sign orientation(const XY& a, const XY& b, const XY& p) { return turn(a, b, a, p); }

}  // namespace acetate::detail
