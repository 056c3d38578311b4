#pragma once

#include <cmath>
#include <memory>
#include <vector>

#include "acetate/detail/geometry/spans.hpp"

namespace acetate {

/// Circles, circular arcs and segments in the plane: a model of `Geometry`. An arc is given by
/// three points, as in well-known text.
///
/// 1. Every predicate is exact. A point's coordinates have the form a + b sqrt(c), and are held
///    beside the nearest doubles, which settle most questions.
/// 2. Curves may touch, cross twice, and overlap along a common circle.
struct Circular {
  static constexpr Surface surface = Surface::plane;

  /// The three points of an input arc, ordered so that `from` is not after `to`, with the rounded
  /// centre and radius of its circle.
  struct Arc {
    XY from;
    XY middle;
    XY to;
    XY centre;
    double radius;

    friend bool operator==(const Arc&, const Arc&) = default;
  };

  struct Circle;
  struct Coordinates;

  /// A segment, or a part of the upper or the lower half of a circle with its ends rounded.
  struct Curve {
    XY from{};
    XY to{};
    std::shared_ptr<const Circle> circle{};
    bool is_upper = false;

    friend bool operator==(const Curve&, const Curve&) = default;
  };

  struct Point {
    XY nearest{};
    std::shared_ptr<const Coordinates> exact{};  ///< Null if doubles can represent it.
  };

  static Point point(XY xy) { return {xy}; }
  static XY coordinates(const Point& p) { return p.nearest; }
  static bool is_representable(const Point& p) { return !p.exact; }
  static Border border(const Point& /*p*/) { return Border::none; }
  static Curve join(const Point& from, const Point& to) { return {from.nearest, to.nearest}; }
  static Corners corners(XY from, XY /*to*/) { return {{from}, 1}; }
  static double key(const Point& p) { return p.nearest.x; }

  static Sign compare_x(const Point& p, const Point& q);
  static Sign compare(const Point& p, const Point& q);
  static Sign side(const Curve& curve, const Point& p);
  static Sign compare_right(const Curve& a, const Curve& b, const Point& common);
  static Sign compare_left(const Curve& a, const Curve& b, const Point& common);
  static Sign compare_beside(const Curve& a, const Curve& b, const Point& p);
  static std::optional<Curve> extend(const Curve& first, const Curve& second);
  static std::optional<Point> crossing(const Curve& lower, const Curve& upper,
                                       const Stretch<Point>& stretch);

  /// The x-monotone parts of an arc in order, each with whether it runs left to right. An arc that
  /// ends where it starts is the circle with `middle` opposite. Three points in line are segments.
  static std::vector<std::pair<Subcurve<Circular>, bool>> spans(XY from, XY middle, XY to);

  /// The input arc that a curve is a part of, or null for a segment.
  static const Arc* arc_of(const Curve& curve);
};

static_assert(Geometry<Circular>);

}  // namespace acetate
