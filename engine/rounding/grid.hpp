#pragma once

#include <cmath>

#include "acetate/engine/error.hpp"
#include "acetate/engine/geometry/concept.hpp"

namespace acetate::detail {

/// A fixed-precision grid: the points whose coordinates are both multiples of a size. Snapping
/// never reverses the order of two coordinates, and never moves a point that it has already
/// snapped. Cells are half-open, so each point is in exactly one.
///
/// On the sphere, the antimeridian and the poles also count as part of the grid. The sweep starts
/// at longitude -180 and orders the poles apart from all other points, so snapping a point onto
/// +180 or onto a pole would change its order. Such a point goes to the last grid line before
/// instead.
class Grid {
 public:
  /// A size of zero means no grid, and then snapping changes nothing. For longitude and latitude
  /// treated as a plane, `half_turn` is 180 degrees in the units of the coordinates, and no point
  /// is snapped across the frame of the world map.
  explicit Grid(double size = 0, Surface surface = Surface::plane, double half_turn = HUGE_VAL)
      : size_(size),
        per_unit_(size > 0 ? std::round(1 / size) : 0),
        half_turn_(half_turn),
        is_sphere_(surface == Surface::sphere) {
    if (!(size >= 0) || std::isinf(size))
      throw Error(ErrorCode::usage, "the grid's size must be a positive number");
    if (is_sphere_ && size > 10)
      throw Error(ErrorCode::usage, "on the sphere, a grid's size is at most 10 degrees");
    // Dividing by 10 gives the double nearest to each tenth, which multiplying by 0.1 does not.
    if (size > 0 && 1 / per_unit_ != size) per_unit_ = 0;
  }

  explicit operator bool() const { return size_ > 0; }

  /// The grid point for `p`. On the sphere, `p` must be normalised.
  [[nodiscard]] XY snap(XY p) const {
    if (size_ == 0) return p;
    if (!is_sphere_) return {snap_in_frame(half_turn_, p.x), snap_in_frame(half_turn_ / 2, p.y)};
    if (std::abs(p.y) == 90) return p;
    return {p.x == -180 || line(cell(p.x)) <= -180 ? -180 : short_of(180, p.x), short_of(90, p.y)};
  }

 private:
  /// The coordinate of the grid line with this number.
  [[nodiscard]] double line(double cell) const {
    return per_unit_ > 0 ? cell / per_unit_ : cell * size_;
  }

  /// The number of the grid line nearest to a coordinate.
  [[nodiscard]] double cell(double value) const {
    const double found = std::floor((per_unit_ > 0 ? value * per_unit_ : value / size_) + 0.5);
    if (!(std::abs(found) < 0x1p50))
      throw Error(ErrorCode::usage,
                  "the grid is finer than the coordinates can hold; make it larger");
    return found + 0.0;  // Never minus zero.
  }

  /// Snaps a coordinate, but stops at `limit` or `-limit` rather than crossing or leaving it.
  [[nodiscard]] double snap_in_frame(double limit, double value) const {
    const double nearest = line(cell(value));
    const bool crosses =
        (std::abs(nearest) < limit) != (std::abs(value) < limit) || std::abs(value) == limit;
    return crosses ? std::copysign(limit, value) : nearest;
  }

  /// Snaps a coordinate to a grid line strictly between `-limit` and `limit`.
  [[nodiscard]] double short_of(double limit, double value) const {
    const double nearest = cell(value);
    return line(std::abs(line(nearest)) < limit ? nearest : nearest - std::copysign(1, nearest));
  }

  double size_;
  double per_unit_;  ///< The reciprocal of the size if that is a whole number, or else zero.
  double half_turn_;
  bool is_sphere_;
};

}  // namespace acetate::detail
