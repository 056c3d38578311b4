// Lengths, areas and densification of great-circle arcs. Points along an arc come from spherical
// linear interpolation. The area south of an arc is the spherical excess of the triangle that the
// arc makes with the south pole, from two sides and the angle between them.

#include "acetate/detail/geometry/sphere/arcs.hpp"

#include <algorithm>

#include "acetate/detail/support/array.hpp"

namespace acetate::detail {
namespace {

/// The tangent of half the angle from the south pole.
double stereographic_radius(const Sphere::Vector& v, double from_axis) {
  const double slope = std::clamp(v.z / from_axis, -1e100, 1e100);
  const double secant = std::sqrt(1 + slope * slope);
  return slope > 0 ? secant + slope : 1 / (secant - slope);
}

/// Densifies an arc whose ends the caller has sorted. An end at a pole has the longitude of the
/// other end.
void densify_monotone(XY from, XY to, double step, std::vector<XY>& points) {
  const Unit a = Unit::at(from);
  const Unit b = Unit::at(to);
  const double length = arc_length(a, b);
  const double wanted = std::min(std::ceil(length / step), static_cast<double>(no_index));
  const Index parts = checked_count(static_cast<std::size_t>(wanted), "vertices after densifying");
  for (Index i = 1; i < parts; ++i) {
    if (from.x == to.x) {
      points.push_back({from.x, from.y + (to.y - from.y) * i / parts});
      continue;
    }
    const double of_a = std::sin(length * (parts - i) / parts);
    const double of_b = std::sin(length * i / parts);
    points.push_back(
        Unit{of_a * a.x + of_b * b.x, of_a * a.y + of_b * b.y, of_a * a.z + of_b * b.z}.degrees());
  }
}

}  // namespace

Unit Unit::at(XY degrees) {
  const double longitude = degrees.x * radians_per_degree;
  const double radius = std::sin((90 - std::abs(degrees.y)) * radians_per_degree);
  return {radius * std::cos(longitude), radius * std::sin(longitude),
          std::sin(degrees.y * radians_per_degree)};
}

XY Unit::degrees() const {
  return {std::atan2(y, x) / radians_per_degree,
          std::atan2(z, std::hypot(x, y)) / radians_per_degree};
}

double arc_length(const Unit& a, const Unit& b) {
  return 2 * std::atan2(std::hypot(a.x - b.x, a.y - b.y, a.z - b.z),
                        std::hypot(a.x + b.x, a.y + b.y, a.z + b.z));
}

void densify(XY from, XY to, double step, std::vector<XY>& points) {
  const auto between = [&](XY a, XY b) {
    if (std::abs(b.y) == 90) b.x = a.x;
    const auto first = std::ssize(points);
    densify_monotone(std::min(a, b), std::max(a, b), step, points);
    if (b < a) std::reverse(points.begin() + first, points.end());
  };
  const Corners corners = Sphere::corners(from, to);
  if (corners.count == 0) return;
  if (corners.count < 3) return between(corners.at[0], Sphere::normalise(to));
  // The edge has two parts. They meet at a pole or, if the edge runs from pole to pole, on the
  // equator.
  between(corners.at[0], corners.at[1]);
  points.push_back(corners.at[1]);
  between(corners.at[std::abs(corners.at[1].y) == 90 ? 2 : 1], Sphere::normalise(to));
}

double area_south_of(const Sphere::Vector& west, const Sphere::Vector& east) {
  const double west_radius = std::sqrt(west.x * west.x + west.y * west.y);
  const double east_radius = std::sqrt(east.x * east.x + east.y * east.y);
  const double product = stereographic_radius(west, west_radius) *
                         stereographic_radius(east, east_radius) / (west_radius * east_radius);
  return 2 * std::atan2(product * std::abs(west.x * east.y - west.y * east.x),
                        1 + product * (west.x * east.x + west.y * east.y));
}

}  // namespace acetate::detail
