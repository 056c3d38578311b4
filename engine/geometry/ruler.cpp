// Distances on an ellipsoid. A short distance uses the ellipsoid's radii of curvature at its
// middle. The length of an edge integrates the same metric along the edge by Gauss-Legendre
// quadrature, at a cost proportional to the angle that the edge spans.

#include "acetate/detail/geometry/ruler.hpp"

#include "acetate/detail/geometry/sphere/arcs.hpp"

namespace acetate::detail {
namespace {

/// With longitude and latitude as plane coordinates a pole is a line, which must keep some length.
/// So a place within a degree of a pole is measured as if at 89 degrees, which overstates
/// distances.
constexpr double last_latitude = 89 * radians_per_degree;

Place operator-(const Place& a, const Place& b) { return {a[0] - b[0], a[1] - b[1], a[2] - b[2]}; }
double dot(const Place& a, const Place& b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }

Place mix(const Place& a, double of_a, const Place& b, double of_b) {
  return {a[0] * of_a + b[0] * of_b, a[1] * of_a + b[1] * of_b, a[2] * of_a + b[2] * of_b};
}

/// An arc as its start, the direction in which it leaves that, and its angle.
struct GreatCircleArc {
  GreatCircleArc(const Place& from, const Place& to) : start(from) {
    const Place chord = to - from;
    const Place ahead = mix(chord, 1, from, -dot(chord, from));
    const double sine = std::sqrt(dot(ahead, ahead));
    if (sine > 0) direction = mix(ahead, 1 / sine, ahead, 0);
    angle = std::atan2(sine, dot(from, to));
  }

  [[nodiscard]] Place at(double s) const { return mix(start, std::cos(s), direction, std::sin(s)); }

  Place start;
  Place direction{};
  double angle = 0;
};

/// The mean of `f` from 0 to 1, by two-point Gauss-Legendre on parts of at most 0.005 radians.
template <class F>
double mean_along(double radians, F f) {
  const int parts = static_cast<int>(std::min(std::abs(radians), 10.0) / 0.005) + 1;
  double sum = 0;
  for (int part = 0; part < parts; ++part) {
    for (const double node : {0.5 - 0.5 / std::numbers::sqrt3, 0.5 + 0.5 / std::numbers::sqrt3})
      sum += f((part + node) / parts);
  }
  return sum / (2 * parts);
}

}  // namespace

Ruler::Ruler(Surface surface, const std::optional<Ellipsoid>& ellipsoid)
    : is_sphere_(surface == Surface::sphere), ellipsoid_(ellipsoid) {
  if (is_sphere_ && !ellipsoid_) ellipsoid_ = {1, 0, radians_per_degree};
  if (ellipsoid_) squared_eccentricity_ = ellipsoid_->flattening * (2 - ellipsoid_->flattening);
}

Place Ruler::place(XY p) const {
  if (!is_sphere_) return {p.x, p.y, 0};
  const Unit unit = Unit::at(Sphere::normalise(p));
  return {unit.x, unit.y, unit.z};
}

XY Ruler::coordinates(const Place& p) const {
  return is_sphere_ ? Unit{p[0], p[1], p[2]}.degrees() : XY{p[0], p[1]};
}

/// The lengths of a unit of x and of a unit of y at a latitude, for plane coordinates.
XY Ruler::scale(double y) const {
  if (!ellipsoid_) return {1, 1};
  const double latitude = y * ellipsoid_->radians_per_unit;
  const double sine = std::sin(latitude);
  const double w = 1 - squared_eccentricity_ * sine * sine;
  const double across = ellipsoid_->radius * ellipsoid_->radians_per_unit / std::sqrt(w);
  return {across * std::abs(std::cos(latitude)), across * (1 - squared_eccentricity_) / w};
}

XY Ruler::scale_near(double y) const {
  return scale(ellipsoid_ ? std::min(std::abs(y), last_latitude / ellipsoid_->radians_per_unit)
                          : y);
}

/// The length on the ellipsoid of a short step on the unit sphere, at the height `z`.
double Ruler::on_globe(double z, double squared_step, double step_in_z) const {
  const double e2 = squared_eccentricity_;
  const double w = 1 - e2 * z * z;
  const double shortening = e2 * (1 - e2 + w) / (w * w);
  return ellipsoid_->radius * std::sqrt((squared_step - shortening * step_in_z * step_in_z) / w);
}

XY Ruler::offset(const Place& origin, const Place& p) const {
  const Place step = p - origin;
  if (!is_sphere_) {
    const XY unit = scale_near(origin[1]);
    return {step[0] * unit.x, step[1] * unit.y};
  }
  const double cosine = std::hypot(origin[0], origin[1]);
  const XY out = cosine > 0 ? XY{origin[0] / cosine, origin[1] / cosine} : XY{1, 0};
  const Place north = {-origin[2] * out.x, -origin[2] * out.y, cosine};
  return {dot(step, {-out.y, out.x, 0}) * on_globe(origin[2], 1, 0),
          dot(step, north) * on_globe(origin[2], 1, cosine)};
}

double Ruler::distance(const Place& a, const Place& b) const {
  const Place step = b - a;
  if (is_sphere_) return on_globe((a[2] + b[2]) / 2, dot(step, step), step[2]);
  const XY unit = scale_near(a[1] / 2 + b[1] / 2);
  const XY scaled{step[0] * unit.x, step[1] * unit.y};
  const double square = scaled.x * scaled.x + scaled.y * scaled.y;
  return std::isnormal(square) ? std::sqrt(square) : std::hypot(scaled.x, scaled.y);
}

double Ruler::length(XY from, XY to) const {
  if (!ellipsoid_) return distance(place(from), place(to));
  if (!is_sphere_) {
    return mean_along((to.y - from.y) * ellipsoid_->radians_per_unit, [&](double t) {
      const XY unit = scale(from.y + t * (to.y - from.y));
      return std::hypot((to.x - from.x) * unit.x, (to.y - from.y) * unit.y);
    });
  }
  const GreatCircleArc arc(place(from), place(to));
  return arc.angle * mean_along(arc.angle, [&](double t) {
           const double s = t * arc.angle;
           return on_globe(arc.at(s)[2], 1, arc.at(s + std::numbers::pi / 2)[2]);
         });
}

Place Ruler::reach(const Place& from, const Place& to, double distance) const {
  if (!ellipsoid_) return {distance, distance, 0};
  const double radians = distance / (ellipsoid_->radius * (1 - squared_eccentricity_));
  if (is_sphere_) {
    const double all = radians + dot(to - from, to - from) / 4;  // The arc bulges by no more.
    return {all, all, all};
  }
  const double north = radians / ellipsoid_->radians_per_unit;
  const double farthest = std::max(std::abs(from[1]), std::abs(to[1])) + north;
  return {distance / scale_near(farthest).x, north, 0};
}

Ruler::Foot Ruler::foot(const Place& from, const Place& to, const Place& p) const {
  if (is_sphere_) {
    const GreatCircleArc arc(from, to);
    const double angle = std::atan2(dot(p - from, arc.direction), dot(p, from));
    return {arc.at(angle), angle / arc.angle, arc.angle * ellipsoid_->radius};
  }
  const XY unit = scale_near(p[1]);
  const Place edge = to - from;
  const Place scaled = {edge[0] * unit.x, edge[1] * unit.y, 0};
  const double square = dot(scaled, scaled);
  const double along = dot(p - from, {scaled[0] * unit.x, scaled[1] * unit.y, 0}) / square;
  return {mix(from, 1, edge, along), along, std::sqrt(square)};
}

}  // namespace acetate::detail
