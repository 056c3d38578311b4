#pragma once

// Measuring along arcs, in plain floating point. Nothing here decides topology.

#include <cmath>
#include <numbers>
#include <vector>

#include "acetate/engine/geometry/sphere/sphere.hpp"

namespace acetate::detail {

inline constexpr double radians_per_degree = std::numbers::pi / 180;

/// A vector of length 1.
struct Unit {
  double x;
  double y;
  double z;

  static Unit at(XY degrees);
  [[nodiscard]] XY degrees() const;
};

/// The length of the shorter arc between two points, in radians.
double arc_length(const Unit& a, const Unit& b);

/// Appends the points that cut the arc into equal parts no longer than `step` radians. They are the
/// same whichever way the arc is given, and stay exactly on a meridian or the equator.
void densify(XY from, XY to, double step, std::vector<XY>& points);

/// The area on the unit sphere between an arc that runs east and the south pole.
double area_south_of(const Sphere::Vector& west, const Sphere::Vector& east);

}  // namespace acetate::detail
