#pragma once

#include <cmath>

#include "acetate/engine/error.hpp"
#include "acetate/engine/geometry/concept.hpp"

namespace acetate::detail {

/// The multiples of a size, in both coordinates. Snapping to it never reverses the order of two
/// numbers, and leaves its own results as they are. Cells are half-open, so each point is in
/// exactly one.
class Grid {
 public:
  /// Zero is no grid: snapping changes nothing.
  explicit Grid(double size = 0) : size_(size), per_unit_(size > 0 ? std::round(1 / size) : 0) {
    if (!(size >= 0) || std::isinf(size))
      throw Error(ErrorCode::usage, "the grid's size must be a positive number");
    // Dividing by 10 gives the double nearest to each tenth, which multiplying by 0.1 does not.
    if (size > 0 && 1 / per_unit_ != size) per_unit_ = 0;
  }

  explicit operator bool() const { return size_ > 0; }

  [[nodiscard]] XY snap(XY p) const {
    return size_ == 0 ? p : XY{line(cell(p.x)), line(cell(p.y))};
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

  double size_;
  double per_unit_;
};

}  // namespace acetate::detail
