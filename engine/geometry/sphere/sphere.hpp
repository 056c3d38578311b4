#pragma once

#include <cmath>
#include <span>

#include "acetate/detail/geometry/shared.hpp"
#include "acetate/engine/geometry/concept.hpp"

namespace acetate {

/// Great-circle arcs on the sphere: a model of `Geometry`. Coordinates are longitude and latitude
/// in degrees, and an edge is the shorter arc between its ends.
///
/// A point is held as a vector that ends on the square prism round the polar axis, where max(|x|,
/// |y|) = 1. Its longitude is then a single tangent, whose argument is reduced exactly in degrees,
/// and even a crossing needs no square root.
///
/// 1. Every predicate is exact for those vectors, which are within 1e-15 radians of the given
///    coordinates.
/// 2. The points of a meridian are exactly coplanar with each other and with the points of the
///    opposite meridian. So are the points of the equator. Borders along them make no slivers.
/// 3. Points keep the degrees they were given, with the longitude brought into [-180, 180).
struct Sphere {
  static constexpr Surface surface = Surface::sphere;
  static constexpr bool crosses_at_most_once = true;

  struct Vector {
    double x;
    double y;
    double z;

    friend bool operator==(const Vector&, const Vector&) = default;
  };

  /// The shorter arc between two vectors. An end at a pole is (0, 0, 1) or (0, 0, -1).
  struct Curve {
    Vector from;
    Vector to;
    double longitude;  ///< The longitude of an end that is not a pole, in degrees.

    friend bool operator==(const Curve&, const Curve&) = default;
  };

  /// Two arcs that cross. Seen from outside the sphere, `second` turns left from `first`.
  struct Crossing : detail::Shared<Crossing> {
    Curve first{};
    Curve second{};
  };

  /// A pole has an infinite z, and keeps in x and y the meridian by which it was reached.
  struct Point {
    Vector nearest{};
    XY degrees{};  ///< Not set for a crossing: ask `coordinates`.
    boost::intrusive_ptr<const Crossing> crossing{};
  };

  /// Brings the longitude into [-180, 180). A point that is beyond the antimeridian or a pole only
  /// by rounding is moved onto it. Throws `ErrorCode::input` for a latitude clearly beyond 90
  /// degrees.
  static XY normalise(XY degrees) {
    return std::abs(degrees.x) < 179 && std::abs(degrees.y) <= 90 ? degrees : wrap(degrees);
  }

  static Point point(XY degrees);
  static XY coordinates(const Point& p) { return p.crossing ? round_to_degrees(p) : p.degrees; }
  static bool is_representable(const Point& p) { return !p.crossing; }
  static Point seam() { return point({-180, -90}); }

  static Border border(const Point& p) {
    if (!std::isinf(p.nearest.z)) return Border::none;
    return p.nearest.z < 0 ? Border::bottom : Border::top;
  }

  static Vector direction(const Point& p) {
    return std::isinf(p.nearest.z) ? Vector{0, 0, std::copysign(1.0, p.nearest.z)} : p.nearest;
  }

  static Curve join(const Point& from, const Point& to) {
    return {direction(from), direction(to), (border(from) == Border::none ? from : to).degrees.x};
  }

  /// False for points on or near opposite meridians, whose arc may pass through a pole.
  static bool can_join(const Point& p, const Point& q) {
    return std::abs(std::abs(p.degrees.x - q.degrees.x) - 180) >= 1;
  }

  static Point border_end(const Curve& curve, bool right);

  /// The distance round the prism from the antimeridian, from 0 to 8.
  static double key(const Point& p) {
    const auto [x, y, z] = p.nearest;
    if (x == -1) return y > 0 ? 8 - y : -y;
    return x == 1 ? 4 + y : y < 0 ? 2 + x : 6 - x;
  }

  static Sign compare_x(const Point& p, const Point& q) {
    const Sign by_key = sign_of_difference(key(p), key(q));
    return by_key != Sign::zero ? by_key : break_tie_in_x(p, q);
  }

  static Sign compare(const Point& p, const Point& q) {
    if (const Sign in_x = compare_x(p, q); in_x != Sign::zero) return in_x;
    if (p.nearest.z != q.nearest.z) return sign_of_difference(p.nearest.z, q.nearest.z);
    return p.crossing == q.crossing ? Sign::zero : break_tie_in_z(p, q);
  }

  static bool runs_forward(const Point& from, const Point& to);
  static Sign side(const Curve& curve, const Point& p);
  static Sign compare_right(const Curve& a, const Curve& b, const Point& common);
  static Sign compare_left(const Curve& a, const Curve& b, const Point& common);
  static std::optional<Curve> extend(const Curve& first, const Curve& second);
  static Sign compare_beside(const Curve& a, const Curve& b, const Point& p);

  static std::optional<Point> crossing(const Curve& lower, const Curve& upper,
                                       const Stretch<Point>& stretch) {
    if (!changes_order<Sphere>(lower, upper, stretch)) return std::nullopt;
    return intersection(upper, lower);
  }

  /// Where two great circles cross with `second` turning left from `first`. It must not be a pole.
  static Point intersection(const Curve& first, const Curve& second);

  /// Cuts an edge at the pole that it passes through, if any, into two parts along meridians.
  /// Throws `ErrorCode::input` if the ends are antipodal.
  static Corners corners(XY from, XY to) {
    from = normalise(from);
    to = normalise(to);
    const bool ordinary =
        std::abs(std::abs(from.x - to.x) - 180) > 1 && std::abs(from.y) < 90 && std::abs(to.y) < 90;
    return ordinary ? Corners{{from}, 1} : polar_corners(from, to);
  }

 private:
  static XY wrap(XY degrees);
  static XY round_to_degrees(const Point& p);
  static Corners polar_corners(XY from, XY to);
  static Sign break_tie_in_x(const Point& p, const Point& q);
  static Sign break_tie_in_z(const Point& p, const Point& q);
};

static_assert(Geometry<Sphere>);

}  // namespace acetate
