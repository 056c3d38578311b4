#pragma once

// Points of the plane as quotients of polynomials in the input, for any type of number.

#include "acetate/detail/numeric/exact.hpp"
#include "acetate/engine/geometry/plane/plane.hpp"

namespace acetate::detail {

/// The point (x / w, y / w), with w > 0.
template <class N>
struct Homogeneous {
  N x;
  N y;
  N w;
};

/// The vector from `from` to `to`.
template <class N>
struct Displacement {
  Displacement(XY from, XY to) : x(N(to.x) - N(from.x)), y(N(to.y) - N(from.y)) {}
  explicit Displacement(const Plane::Curve& curve) : Displacement(curve.from, curve.to) {}

  friend N cross(const Displacement& a, const Displacement& b) { return a.x * b.y - a.y * b.x; }

  N x;
  N y;
};

template <class N>
Homogeneous<N> homogeneous(const Plane::Curve& first, const Plane::Curve& second) {
  const Displacement<N> along(first);
  const Displacement<N> across(second);
  const N w = cross(along, across);
  const N travel = cross(Displacement<N>(first.from, second.from), across);
  return {N(first.from.x) * w + travel * along.x, N(first.from.y) * w + travel * along.y, w};
}

template <class N>
Homogeneous<N> homogeneous(const Plane::Point& p) {
  if (p.crossing) return homogeneous<N>(p.crossing->first, p.crossing->second);
  return {N(p.nearest.x), N(p.nearest.y), N(1)};
}

}  // namespace acetate::detail
