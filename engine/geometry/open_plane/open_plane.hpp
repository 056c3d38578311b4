#pragma once

#include <algorithm>
#include <limits>

#include "acetate/engine/geometry/plane/plane.hpp"

namespace acetate {

/// Lines, rays, segments and polylines in the plane: a model of `Geometry`, as exact as `Plane`.
///
/// All lines and rays end at one vertex at infinity, which is on the boundary of every unbounded
/// face.
struct OpenPlane {
  static constexpr Surface surface = Surface::plane;
  static constexpr bool crosses_at_most_once = true;

  using Curve = Plane::Curve;

  /// An end at infinity has an infinite coordinate. Its `line` orders it among the other ends on
  /// the same side.
  struct Point {
    Plane::Point at{};
    Curve line{};
  };

  static Point point(XY xy) { return {Plane::point(xy)}; }
  static XY coordinates(const Point& p) { return p.at.nearest; }
  static bool is_representable(const Point& p) {
    return !p.at.crossing && border(p) == Border::none;
  }
  static Curve join(const Point& from, const Point& to) { return Plane::join(from.at, to.at); }
  static Corners corners(XY from, XY to) { return Plane::corners(from, to); }

  static Border border(const Point& p) {
    const auto [x, y] = p.at.nearest;
    if (std::isinf(x)) return x < 0 ? Border::left : Border::right;
    if (std::isinf(y)) return y < 0 ? Border::bottom : Border::top;
    return Border::none;
  }

  static Point border_end(const Curve& curve, bool right) {
    const double far = right ? HUGE_VAL : -HUGE_VAL;
    return {Plane::point(curve.from.x == curve.to.x ? XY{curve.from.x, far} : XY{far, 0}), curve};
  }

  static double key(const Point& p) {
    constexpr double largest = std::numeric_limits<double>::max();
    return std::clamp(p.at.nearest.x, -largest, largest);
  }

  static Sign compare_x(const Point& p, const Point& q);
  static Sign compare(const Point& p, const Point& q);
  static Sign side(const Curve& curve, const Point& p);
  static Sign compare_beside(const Curve& a, const Curve& b, const Point& p);

  static Sign compare_right(const Curve& a, const Curve& b, const Point& common) {
    return Plane::compare_right(a, b, common.at);
  }

  static Sign compare_left(const Curve& a, const Curve& b, const Point& common) {
    return Plane::compare_left(a, b, common.at);
  }

  static std::optional<Curve> extend(const Curve& first, const Curve& second) {
    return Plane::extend(first, second);
  }

  static std::optional<Point> crossing(const Curve& lower, const Curve& upper,
                                       const Stretch<Point>& stretch);

  /// Throws `ErrorCode::limit` if the lines cross beyond the range of doubles.
  static Point intersection(const Curve& first, const Curve& second);
};

static_assert(Geometry<OpenPlane>);

}  // namespace acetate
