// The predicates on crossings of segments, by filtered exact arithmetic.
//
// A crossing is a quotient of polynomials in the ends of its two segments, so each predicate is the
// sign of a polynomial in input doubles. A predicate tries the crossing's rounded coordinates
// first, then ball arithmetic, and last exact arithmetic. A stage answers only when its error bound
// proves the sign, so the answer is always exact, and only near-degenerate input pays for the last
// stage.

#include "acetate/engine/geometry/plane/plane.hpp"

#include "acetate/detail/geometry/plane/homogeneous.hpp"

namespace acetate {
namespace {

using detail::Ball;
using detail::Displacement;
using detail::Exact;
using detail::exact_sign;
using detail::homogeneous;
using detail::Rounded;

bool same_definition(const Plane::Point& p, const Plane::Point& q) {
  return p.crossing && q.crossing && p.crossing->first == q.crossing->first &&
         p.crossing->second == q.crossing->second;
}

bool x_is_exact(const Plane::Point& p) { return !p.crossing || p.crossing->x_is_exact; }

/// One coordinate of a crossing, if either segment is constant in that coordinate.
std::optional<Rounded> constant(double XY::* axis, const Plane::Curve& a, const Plane::Curve& b) {
  if (a.from.*axis == a.to.*axis) return Rounded{a.from.*axis, true};
  if (b.from.*axis == b.to.*axis) return Rounded{b.from.*axis, true};
  return std::nullopt;
}

/// Rounds each coordinate of a crossing that is still missing, if the number type `N` is precise
/// enough to decide the rounding.
template <class N>
void round_crossing(const Plane::Curve& first, const Plane::Curve& second,
                    std::optional<Rounded>& x, std::optional<Rounded>& y) {
  const auto p = homogeneous<N>(first, second);
  if (!x) x = round_quotient(p.x, p.w);
  if (!y) y = round_quotient(p.y, p.w);
}

ACETATE_WITH_FMA void round_crossing_by_balls(const Plane::Curve& first, const Plane::Curve& second,
                                              std::optional<Rounded>& x,
                                              std::optional<Rounded>& y) {
  round_crossing<Ball>(first, second, x, y);
}

}  // namespace

Plane::Point Plane::intersection(const Curve& first, const Curve& second) {
  auto x = constant(&XY::x, first, second);
  auto y = constant(&XY::y, first, second);
  if (!x || !y) round_crossing_by_balls(first, second, x, y);
  if (!x || !y) round_crossing<Exact>(first, second, x, y);

  const Rounded nearest_x = x.value();
  const Rounded nearest_y = y.value();
  Point result = point({nearest_x.value, nearest_y.value});
  if (!nearest_x.exact || !nearest_y.exact) {
    result.crossing.reset(new Crossing{detail::Shared<Crossing>(), first, second, nearest_x.exact});
  }
  return result;
}

Sign Plane::break_tie_in_x(const Point& p, const Point& q) {
  if ((x_is_exact(p) && x_is_exact(q)) || same_definition(p, q)) return Sign::zero;
  return exact_sign([&]<class N> {
    const auto a = homogeneous<N>(p);
    const auto b = homogeneous<N>(q);
    return a.x * b.w - b.x * a.w;
  });
}

Sign Plane::break_tie_in_y(const Point& p, const Point& q) {
  if (same_definition(p, q)) return Sign::zero;
  return exact_sign([&]<class N> {
    const auto a = homogeneous<N>(p);
    const auto b = homogeneous<N>(q);
    return a.y * b.w - b.y * a.w;
  });
}

Sign Plane::side_of_crossing(const Curve& curve, const Point& p) {
  // Try the orientation of the rounded point. The error bound also allows for the rounding of each
  // coordinate: 2^-53 of its size, or 2^-1075 if it is subnormal.
  const double dx = curve.to.x - curve.from.x;
  const double dy = curve.to.y - curve.from.y;
  const double left = dx * (p.nearest.y - curve.from.y);
  const double right = dy * (p.nearest.x - curve.from.x);
  const auto slack = [](double value) {
    return 0x1p-52 * std::abs(value) + detail::turn_absolute_error;
  };
  const double error = detail::turn_relative_error * (std::abs(left) + std::abs(right)) +
                       std::abs(dx) * slack(p.nearest.y) + std::abs(dy) * slack(p.nearest.x) +
                       detail::turn_absolute_error;
  if (std::abs(left - right) > error) return sign_of_difference(left, right);

  if (curve == p.crossing->first || curve == p.crossing->second) return Sign::zero;
  return exact_sign([&]<class N> {
    const auto h = homogeneous<N>(p);
    const Displacement<N> along(curve);
    return along.x * (h.y - N(curve.from.y) * h.w) - along.y * (h.x - N(curve.from.x) * h.w);
  });
}

Sign Plane::compare_heights(const Curve& a, const Curve& b, const Point& p) {
  // If both segments span the x of the point, disjoint ranges of y decide without arithmetic.
  const auto is_under = [&](const Curve& low, const Curve& high) {
    const bool spans = std::max(low.from.x, high.from.x) < p.nearest.x &&
                       p.nearest.x < std::min(low.to.x, high.to.x);
    return spans && std::max(low.from.y, low.to.y) < std::min(high.from.y, high.to.y);
  };
  if (is_under(a, b)) return Sign::negative;
  if (is_under(b, a)) return Sign::positive;
  return exact_sign([&]<class N> {
    const auto h = homogeneous<N>(p);
    const Displacement<N> along_a(a);
    const Displacement<N> along_b(b);
    const auto scaled_y = [&](const Curve& curve, const Displacement<N>& along) {
      return N(curve.from.y) * along.x * h.w + along.y * (h.x - N(curve.from.x) * h.w);
    };
    return scaled_y(a, along_a) * along_b.x - scaled_y(b, along_b) * along_a.x;
  });
}

}  // namespace acetate
