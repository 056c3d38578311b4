#pragma once

// The exact forms of circles and of the points at which they meet.

#include "acetate/detail/numeric/roots.hpp"
#include "acetate/engine/geometry/circular/circular.hpp"

namespace acetate {

/// A circle. Its centre is (x, y) / w and its squared radius q / w^2, with w > 0.
struct Circular::Circle {
  [[nodiscard]] bool fits_in_doubles() const {
    return std::isfinite(std::abs(arc.centre.x) + std::abs(arc.centre.y) + arc.radius);
  }

  detail::Exact x;
  detail::Exact y;
  detail::Exact w;
  detail::Exact q;
  Arc arc;
};

/// The point (x + x_root sqrt(c), y + y_root sqrt(c)) / w, with w > 0.
struct Circular::Coordinates {
  using Number = detail::WithRoot<detail::Exact>;

  [[nodiscard]] Number scaled_x() const { return {x, x_root, &c}; }
  [[nodiscard]] Number scaled_y() const { return {y, y_root, &c}; }

  detail::Exact x;
  detail::Exact y;
  detail::Exact w;
  detail::Exact x_root{0};
  detail::Exact y_root{0};
  detail::Exact c{0};

  /// The two curves that meet in the point, which is how an archive stores it. Without `second`,
  /// the point is the leftmost or the rightmost point of the circle of `first`.
  Curve first{};
  std::optional<Curve> second{};
};

namespace detail {

/// Where the whole lines or circles of two curves meet, in sweep order. Nowhere if they coincide.
std::vector<Circular::Point> meetings(const Circular::Curve& a, const Circular::Curve& b);

/// The circle of an arc, which is given as `Circular::spans` takes it. Null if the arc is straight.
std::shared_ptr<const Circular::Circle> circle_through(XY from, XY middle, XY to);

/// The leftmost or the rightmost point of a circle.
Circular::Point extreme_point(const std::shared_ptr<const Circular::Circle>& circle, bool right);

/// Whether a point is on a curve's line or half circle, and within the bounds that its ends give.
bool lies_on(const Circular::Curve& curve, const Circular::Point& point);

}  // namespace detail
}  // namespace acetate
