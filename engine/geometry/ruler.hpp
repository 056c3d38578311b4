#pragma once

#include <optional>

#include "acetate/detail/support/box_tree.hpp"
#include "acetate/engine/geometry/concept.hpp"

namespace acetate::detail {

/// The figure of the Earth, for coordinates that are longitude and latitude.
struct Ellipsoid {
  double radius;  ///< At the equator, in metres.
  double flattening;
  double radians_per_unit;
};

/// Measures distances in plain floating point: in metres if it has an ellipsoid, and otherwise in
/// the units of the coordinates or, on the sphere, in radians. Nothing here decides topology.
///
/// A `Place` is a unit vector on the sphere, and the coordinates themselves in the plane.
class Ruler {
 public:
  Ruler(Surface surface, const std::optional<Ellipsoid>& ellipsoid);

  [[nodiscard]] Place place(XY p) const;
  [[nodiscard]] XY coordinates(const Place& p) const;

  /// How far east and north of `origin` a nearby place is.
  [[nodiscard]] XY offset(const Place& origin, const Place& p) const;

  /// The distance between two places that are near each other.
  [[nodiscard]] double distance(const Place& a, const Place& b) const;

  /// The length of an edge, however long it is.
  [[nodiscard]] double length(XY from, XY to) const;

  /// How much to grow the box of an edge's ends, along each axis, to hold every place within
  /// `distance` of the edge.
  [[nodiscard]] Place reach(const Place& from, const Place& to, double distance) const;

  /// The point of an edge's line that is nearest to some place.
  struct Foot {
    Place place;
    double along;  ///< From 0 at the start of the edge to 1 at its end.
    double speed;  ///< The distance that a unit of `along` covers there.
  };

  [[nodiscard]] Foot foot(const Place& from, const Place& to, const Place& p) const;

 private:
  [[nodiscard]] XY scale(double y) const;
  [[nodiscard]] XY scale_near(double y) const;
  [[nodiscard]] double on_globe(double z, double squared_step, double step_in_z) const;

  bool is_sphere_;
  std::optional<Ellipsoid> ellipsoid_;
  double squared_eccentricity_ = 0;
};

}  // namespace acetate::detail
