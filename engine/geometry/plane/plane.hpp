#pragma once

#include <algorithm>

#include "acetate/detail/geometry/shared.hpp"
#include "acetate/detail/numeric/determinant.hpp"
#include "acetate/engine/geometry/concept.hpp"

namespace acetate {

/// Segments and polylines in the plane: a model of `Geometry`.
///
/// 1. Every predicate is exact for all finite doubles.
/// 2. A crossing is held as its two segments and its correctly rounded coordinates. One that
///    doubles can represent is an ordinary point.
struct Plane {
  static constexpr Surface surface = Surface::plane;
  static constexpr bool crosses_at_most_once = true;
  static constexpr bool is_straight = true;

  struct Curve {
    XY from;
    XY to;

    friend bool operator==(const Curve&, const Curve&) = default;
  };

  /// The two segments whose crossing doubles cannot represent. `second` turns left from `first`.
  struct Crossing : detail::Shared<Crossing> {
    Curve first{};
    Curve second{};
    bool x_is_exact = false;
  };

  struct Point {
    XY nearest{};
    boost::intrusive_ptr<const Crossing> crossing{};
  };

  static Point point(XY xy) { return {xy, nullptr}; }
  static XY coordinates(const Point& p) { return p.nearest; }
  static bool is_representable(const Point& p) { return !p.crossing; }
  static Border border(const Point& /*p*/) { return Border::none; }
  static Curve join(const Point& from, const Point& to) { return {from.nearest, to.nearest}; }
  static Corners corners(XY from, XY /*to*/) { return {{from}, 1}; }
  static double key(const Point& p) { return p.nearest.x; }

  // Rounding is monotone, so the exact coordinates matter only where the rounded ones tie.
  static Sign compare_x(const Point& p, const Point& q) {
    if (p.nearest.x != q.nearest.x) return sign_of_difference(p.nearest.x, q.nearest.x);
    return p.crossing == q.crossing ? Sign::zero : break_tie_in_x(p, q);
  }

  static Sign compare(const Point& p, const Point& q) {
    if (const Sign in_x = compare_x(p, q); in_x != Sign::zero) return in_x;
    if (p.nearest.y != q.nearest.y) return sign_of_difference(p.nearest.y, q.nearest.y);
    return p.crossing == q.crossing ? Sign::zero : break_tie_in_y(p, q);
  }

  static Sign side(const Curve& curve, const Point& p) {
    if (p.crossing) return side_of_crossing(curve, p);
    return detail::orientation(curve.from, curve.to, p.nearest);
  }

  static Sign compare_right(const Curve& a, const Curve& b, const Point& /*common*/) {
    return detail::turn(b.from, b.to, a.from, a.to);
  }

  static Sign compare_left(const Curve& a, const Curve& b, const Point& common) {
    return -compare_right(a, b, common);
  }

  // If the two curves meet on the vertical through p, the sweep has passed that meeting only if p
  // is above it.
  static Sign compare_beside(const Curve& a, const Curve& b, const Point& p) {
    const Sign height = compare_heights(a, b, p);
    return height != Sign::zero ? height : compare_right(a, b, p) * side(a, p);
  }

  /// The vertical order, at the x of a point, of two lines that are not vertical.
  static Sign compare_heights(const Curve& a, const Curve& b, const Point& p);

  static std::optional<Curve> extend(const Curve& first, const Curve& second) {
    if (detail::turn(first.from, first.to, second.from, second.to) != Sign::zero)
      return std::nullopt;
    return Curve{std::min(first.from, second.from), std::max(first.to, second.to)};
  }

  static std::optional<Point> crossing(const Curve& lower, const Curve& upper,
                                       const Stretch<Point>& stretch) {
    if (!changes_order<Plane>(lower, upper, stretch)) return std::nullopt;
    return intersection(upper, lower);
  }

  /// Where the lines through two segments cross, given that `second` turns left from `first`.
  static Point intersection(const Curve& first, const Curve& second);

 private:
  static Sign break_tie_in_x(const Point& p, const Point& q);
  static Sign break_tie_in_y(const Point& p, const Point& q);
  static Sign side_of_crossing(const Curve& curve, const Point& p);
};

static_assert(Geometry<Plane>);

}  // namespace acetate
