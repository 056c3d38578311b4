#pragma once

// The exact forms of circles and of the points at which they meet.

#include "acetate/detail/numeric/roots.hpp"
#include "acetate/engine/geometry/circular/circular.hpp"

namespace acetate {

/// Its centre is (x, y) / w and its squared radius q / w^2, with w > 0.
struct Circular::Circle {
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
};

namespace detail {

/// Where the whole lines or circles of two curves meet, in sweep order. Nowhere if they coincide.
std::vector<Circular::Point> meetings(const Circular::Curve& a, const Circular::Curve& b);

}  // namespace detail
}  // namespace acetate
