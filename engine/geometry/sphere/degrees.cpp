// Converts between degrees and vectors on the prism, and cuts edges at the poles.
//
// An angle is first reduced to at most 45 degrees by an exact subtraction, so opposite meridians
// get exactly opposite vectors. Both conversions are monotone in longitude, which the sweep and the
// rounding rely on.

#include <algorithm>
#include <sstream>

#include "acetate/detail/geometry/sphere/arcs.hpp"
#include "acetate/engine/error.hpp"

namespace acetate {
namespace {

using detail::radians_per_degree;

/// Four ulps of 180. A longitude that is no farther beyond the antimeridian is moved onto it.
constexpr double longitude_rounding = 4 * 0x1p-45;

/// About 10 cm. A latitude farther beyond a pole is a mistake, such as swapped axes.
constexpr double latitude_rounding = 1e-6;

/// The tangent of an angle of at most 45 degrees either way. It never decreases: arguments an ulp
/// apart have tangents at least half an ulp apart, which a library that errs by under 0.75 ulp
/// cannot reverse.
double tangent(double degrees) {
  return std::abs(degrees) == 45 ? degrees / 45 : std::tan(degrees * radians_per_degree);
}

/// The vector of the equator at a longitude. Each subtraction is exact, because its operands are
/// within a factor of 2.
Sphere::Vector meridian(double longitude) {
  if (std::abs(longitude) <= 45) return {1, tangent(longitude), 0};
  if (std::abs(longitude) >= 135)
    return {-1, tangent(std::copysign(180, longitude) - longitude), 0};
  return {tangent(90 - std::abs(longitude)), std::copysign(1, longitude), 0};
}

double distance_from_axis(const Sphere::Vector& v) { return std::sqrt(v.x * v.x + v.y * v.y); }

/// The last longitude whose meridian is not east of `v`. That makes rounding monotone.
double longitude_of(const Sphere::Vector& v) {
  if (v.y == 0) return v.x > 0 ? 0 : -180;
  const auto is_east = [&](double longitude) {
    return longitude >= 180 || Sphere::compare_x({meridian(longitude)}, {v}) == Sign::positive;
  };
  double longitude = std::clamp(std::atan2(v.y, v.x) / radians_per_degree, -180.0, 180.0);
  if (is_east(longitude)) {
    while (is_east(longitude = std::nextafter(longitude, -180))) {
    }
  } else {
    while (!is_east(std::nextafter(longitude, 180))) longitude = std::nextafter(longitude, 180);
  }
  return longitude;
}

double latitude_of(const Sphere::Vector& v) {
  const double radius = distance_from_axis(v);
  if (std::abs(v.z) <= radius) return std::atan(v.z / radius) / radians_per_degree;
  const double latitude = 90 - std::atan(radius / std::abs(v.z)) / radians_per_degree;
  return std::copysign(std::min(latitude, std::nextafter(90.0, 0)), v.z);
}

std::string text(XY degrees) {
  std::ostringstream out;
  out.precision(15);
  out << '(' << degrees.x << ' ' << degrees.y << ')';
  return out.str();
}

}  // namespace

XY Sphere::wrap(XY degrees) {
  if (!(std::abs(degrees.y) <= 90 + latitude_rounding) || !std::isfinite(degrees.x)) {
    throw Error(ErrorCode::input,
                "the latitude of " + text(degrees) +
                    " is beyond 90 degrees (is the CRS right, and longitude first?)");
  }
  const double past = std::abs(degrees.x) - 180;
  const double longitude =
      0 <= past && past <= longitude_rounding ? 180 : std::remainder(degrees.x, 360);
  return {longitude == 180 ? -180 : longitude, std::clamp(degrees.y, -90.0, 90.0)};
}

Sphere::Point Sphere::point(XY degrees) {
  degrees = normalise(degrees);
  Vector v = meridian(degrees.x);
  const double slope = std::abs(degrees.y) <= 45
                           ? tangent(degrees.y)
                           : std::copysign(1, degrees.y) / tangent(90 - std::abs(degrees.y));
  v.z = slope * distance_from_axis(v);
  return {v, degrees, nullptr};
}

Sphere::Point Sphere::border_end(const Curve& curve, bool right) {
  const Vector& other = right ? curve.from : curve.to;
  return {{other.x, other.y, right ? HUGE_VAL : -HUGE_VAL},
          {curve.longitude, right ? 90.0 : -90.0}};
}

XY Sphere::round_to_degrees(const Point& p) {
  const double latitude = latitude_of(p.nearest);
  // Neighbouring longitudes can have the same vector. A crossing on an edge along a meridian keeps
  // the longitude of that edge.
  for (const Curve& curve : {p.crossing->first, p.crossing->second}) {
    const Vector given = meridian(curve.longitude);
    if (given.x == p.nearest.x && given.y == p.nearest.y) return {curve.longitude, latitude};
  }
  return {longitude_of(p.nearest), latitude};
}

Corners Sphere::polar_corners(XY from, XY to) {
  const auto is_pole = [](XY p) { return std::abs(p.y) == 90; };
  if (is_pole(from) && to.y == -from.y && from.x == -180 && to.x == -180) {
    return {{from, {-180, 0}, to}, 3};  // The left or right edge of a world map.
  }
  const bool all_but_opposite = std::abs(std::abs(from.x - to.x) - 180) <= longitude_rounding;
  if ((all_but_opposite || is_pole(from)) && std::abs(from.y + to.y) <= longitude_rounding) {
    throw Error(ErrorCode::input, "the edge from " + text(from) + " to " + text(to) +
                                      " joins antipodal points, so it needs a vertex in between");
  }
  if (is_pole(from)) return is_pole(to) ? Corners{{}, 0} : Corners{{XY{to.x, from.y}}, 1};
  if (is_pole(to)) return {{from, {from.x, to.y}}, 2};
  const Vector a = meridian(from.x);
  const Vector b = meridian(to.x);
  if (a.x != -b.x || a.y != -b.y) return {{from}, 1};
  const double pole = std::copysign(90, from.y + to.y);
  return {{from, {from.x, pole}, {to.x, pole}}, 3};
}

}  // namespace acetate
