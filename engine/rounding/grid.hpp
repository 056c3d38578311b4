#pragma once

#include <cmath>

#include "acetate/engine/error.hpp"
#include "acetate/engine/geometry/concept.hpp"

namespace acetate::detail {

/// The multiples of a size, in both coordinates. Snapping to it never reverses the order of two
/// numbers, and leaves its own results as they are. Cells are half-open, so each point is in
/// exactly one.
///
/// On the sphere the antimeridian and the poles are on it too. The sweep starts at the one and has
/// no place for the others, so nothing is snapped onto +180 or onto a pole: it goes to the line
/// before.
class Grid {
 public:
  /// Zero is no grid: snapping changes nothing.
  /// A flat map of longitude and latitude gives its half turn, and nothing is snapped over its
  /// frame.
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

  /// On the sphere, `p` must be normalised.
  [[nodiscard]] XY snap(XY p) const {
    if (size_ == 0) return p;
    if (!is_sphere_) return {snap_in_frame(half_turn_, p.x), snap_in_frame(half_turn_ / 2, p.y)};
    if (std::abs(p.y) == 90) return p;
    return {p.x == -180 || line(cell(p.x)) <= -180 ? -180 : short_of(180, p.x), short_of(90, p.y)};
  }

 private:
  [[nodiscard]] double line(double cell) const {
    return per_unit_ > 0 ? cell / per_unit_ : cell * size_;
  }

  [[nodiscard]] double cell(double value) const {
    const double found = std::floor((per_unit_ > 0 ? value * per_unit_ : value / size_) + 0.5);
    if (!(std::abs(found) < 0x1p50))
      throw Error(ErrorCode::usage,
                  "the grid is finer than the coordinates can hold; make it larger");
    return found + 0.0;  // Never minus zero.
  }

  [[nodiscard]] double snap_in_frame(double limit, double value) const {
    const double nearest = line(cell(value));
    const bool crosses =
        (std::abs(nearest) < limit) != (std::abs(value) < limit) || std::abs(value) == limit;
    return crosses ? std::copysign(limit, value) : nearest;
  }

  [[nodiscard]] double short_of(double limit, double value) const {
    const double nearest = cell(value);
    return line(std::abs(line(nearest)) < limit ? nearest : nearest - std::copysign(1, nearest));
  }

  double size_;
  double per_unit_;
  double half_turn_;
  bool is_sphere_;
};

}  // namespace acetate::detail
