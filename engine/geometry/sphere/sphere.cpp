// The predicates on great-circle arcs, by filtered exact arithmetic.
//
// A great circle has the cross product of its two ends as its normal, and a crossing is the cross
// product of two normals. Each predicate is therefore the sign of a polynomial in the input
// vectors. It is tried in doubles with an error bound, then in ball arithmetic, and last exactly. A
// stage answers only when it has proved the sign.

#include "acetate/engine/geometry/sphere/sphere.hpp"

#include <algorithm>

#include "acetate/detail/numeric/determinant.hpp"
#include "acetate/detail/numeric/exact.hpp"

namespace acetate {
namespace {

using detail::Ball;
using detail::Exact;
using detail::exact_sign;
using Vector = Sphere::Vector;

template <class N>
struct Triple {
  Triple(N x_, N y_, N z_) : x(std::move(x_)), y(std::move(y_)), z(std::move(z_)) {}
  explicit Triple(const Vector& v) : x(v.x), y(v.y), z(v.z) {}

  friend Triple cross(const Triple& a, const Triple& b) {
    return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
  }
  friend N horizontal_dot(const Triple& a, const Triple& b) { return a.x * b.x + a.y * b.y; }
  friend N dot(const Triple& a, const Triple& b) { return horizontal_dot(a, b) + a.z * b.z; }

  N x;
  N y;
  N z;
};

/// The normal of a curve's great circle. It points to the curve's left, which is the side above it.
template <class N>
Triple<N> normal(const Sphere::Curve& curve) {
  return cross(Triple<N>(curve.from), Triple<N>(curve.to));
}

template <class N>
Triple<N> meeting(const Sphere::Curve& first, const Sphere::Curve& second) {
  return cross(normal<N>(first), normal<N>(second));
}

/// The exact direction of a point. For a pole it gives only x and y, which are its meridian.
template <class N>
Triple<N> exact_vector(const Sphere::Point& p) {
  if (p.crossing) return meeting<N>(p.crossing->first, p.crossing->second);
  return Triple<N>({p.nearest.x, p.nearest.y, std::isinf(p.nearest.z) ? 0 : p.nearest.z});
}

bool is_pole(const Vector& v) { return v.x == 0 && v.y == 0; }

bool on_one_meridian(const Vector& a, const Vector& b) {
  return (a.x == b.x && a.y == b.y) || is_pole(a) || is_pole(b);
}

bool is_vertical(const Sphere::Curve& curve) { return on_one_meridian(curve.from, curve.to); }
bool is_equator(const Sphere::Curve& curve) { return curve.from.z == 0 && curve.to.z == 0; }

bool x_is_exact(const Sphere::Point& p) {
  return !p.crossing || is_vertical(p.crossing->first) || is_vertical(p.crossing->second);
}

bool same_definition(const Sphere::Point& p, const Sphere::Point& q) {
  return p.crossing && q.crossing && p.crossing->first == q.crossing->first &&
         p.crossing->second == q.crossing->second;
}

/// With u = 2^-53: each term of (a x (b - a)) . (p - a) takes two differences, two products, one
/// more difference and two sums, so errs by 7u of its size and terms in u^2. This is 16u.
constexpr double side_relative_error = 0x1p-49;

/// What underflow can lose, times the largest coordinate that a point short of a pole has, 2^54.
constexpr double side_absolute_error = 0x1p-950;

/// The sign of det(a, b, p), where each coordinate of p may be off by `uncertainty` times its size.
std::optional<Sign> filtered_side(const Vector& a, const Vector& b, const Vector& p,
                                  double uncertainty) {
  const Vector d{b.x - a.x, b.y - a.y, b.z - a.z};
  double determinant = 0;
  double error = side_absolute_error;
  const auto add_term = [&](double left, double right, double of_p, double of_a) {
    determinant += (left - right) * (of_p - of_a);
    error += (std::abs(left) + std::abs(right)) *
             (side_relative_error * std::abs(of_p - of_a) + uncertainty * std::abs(of_p));
  };
  add_term(a.y * d.z, a.z * d.y, p.x, a.x);
  add_term(a.z * d.x, a.x * d.z, p.y, a.y);
  add_term(a.x * d.y, a.y * d.x, p.z, a.z);
  if (std::abs(determinant) > error) return sign_of_difference(determinant, 0.0);
  return std::nullopt;
}

Sign side_of_vector(const Sphere::Curve& curve, const Vector& p) {
  if (const auto sign = filtered_side(curve.from, curve.to, p, 0)) return *sign;
  if (p == curve.from || p == curve.to || (is_equator(curve) && p.z == 0) ||
      (is_vertical(curve) && on_one_meridian(p, curve.from) && on_one_meridian(p, curve.to))) {
    return Sign::zero;
  }
  return exact_sign([&]<class N> { return dot(normal<N>(curve), Triple<N>(p)); });
}

/// The crossing of two curves, scaled onto the prism and correctly rounded, if the number type `N`
/// is precise enough to decide the rounding.
template <class N>
std::optional<Vector> round_meeting(const Sphere::Curve& first, const Sphere::Curve& second) {
  const Triple<N> v = meeting<N>(first, second);
  const auto quotient = [](const N& numerator, const N& denominator) -> std::optional<double> {
    const std::optional<detail::Rounded> rounded = round_quotient(numerator, denominator);
    if (!rounded) return std::nullopt;
    // Rounding must not move a crossing onto the antimeridian or onto a pole.
    if (rounded->value == 0 && !rounded->exact) {
      return numerator.sign() == Sign::positive ? 0x1p-1074 : -0x1p-1074;
    }
    return std::clamp(rounded->value, -0x1.fp1023, 0x1.fp1023);
  };
  const auto with_height = [&](double x, double y, const N& scale) -> std::optional<Vector> {
    const auto z = is_equator(first) || is_equator(second) ? 0.0 : quotient(v.z, scale);
    return z ? std::optional(Vector{x, y, *z}) : std::nullopt;
  };
  for (const Sphere::Curve& curve : {first, second}) {
    if (!is_vertical(curve)) continue;
    const Vector& on = is_pole(curve.from) ? curve.to : curve.from;
    return with_height(on.x, on.y, std::abs(on.x) == 1 ? v.x * N(on.x) : v.y * N(on.y));
  }
  const std::optional<Sign> sum = (v.x + v.y).sign();
  const std::optional<Sign> difference = (v.x - v.y).sign();
  if (!sum || !difference) return std::nullopt;
  const bool x_is_larger = *sum * *difference != Sign::negative;
  const double unit = (*sum != Sign::zero ? *sum : *difference) == Sign::positive ? 1 : -1;
  const N scale = (x_is_larger ? v.x : v.y) * N(unit);
  const auto other = quotient(x_is_larger ? v.y : v.x, scale);
  if (!other) return std::nullopt;
  return x_is_larger ? with_height(unit, *other, scale) : with_height(*other, unit, scale);
}

Sign eastward(const Vector& from, const Vector& to) {
  return detail::orientation({0, 0}, {from.x, from.y}, {to.x, to.y});
}

}  // namespace

Sphere::Point Sphere::intersection(const Curve& first, const Curve& second) {
  auto nearest = round_meeting<Ball>(first, second);
  if (!nearest) nearest = round_meeting<Exact>(first, second);
  return {nearest.value(), {}, new Crossing{detail::Shared<Crossing>(), first, second}};
}

Sign Sphere::break_tie_in_x(const Point& p, const Point& q) {
  if (p.nearest.x != q.nearest.x || p.nearest.y != q.nearest.y)
    return eastward(q.nearest, p.nearest);
  if ((x_is_exact(p) && x_is_exact(q)) || same_definition(p, q)) return Sign::zero;
  return exact_sign([&]<class N> { return cross(exact_vector<N>(q), exact_vector<N>(p)).z; });
}

Sign Sphere::break_tie_in_z(const Point& p, const Point& q) {
  if (same_definition(p, q)) return Sign::zero;
  return exact_sign([&]<class N> {
    const Triple<N> a = exact_vector<N>(p);
    const Triple<N> b = exact_vector<N>(q);
    const Triple<N> outward({p.nearest.x, p.nearest.y, 0});
    return a.z * horizontal_dot(b, outward) - b.z * horizontal_dot(a, outward);
  });
}

bool Sphere::runs_forward(const Point& from, const Point& to) {
  // The meridians of crossings may be too close for their rounded vectors to tell.
  const Sign turn =
      from.crossing || to.crossing
          ? exact_sign([&]<class N> { return cross(exact_vector<N>(from), exact_vector<N>(to)).z; })
          : eastward(from.nearest, to.nearest);
  return turn != Sign::zero ? turn == Sign::positive : compare(from, to) == Sign::negative;
}

Sign Sphere::side(const Curve& curve, const Point& p) {
  if (!p.crossing) return side_of_vector(curve, direction(p));
  if (std::abs(p.nearest.z) < 0x1p54) {
    if (const auto sign = filtered_side(curve.from, curve.to, p.nearest, 0x1p-52)) return *sign;
  }
  if (curve == p.crossing->first || curve == p.crossing->second) return Sign::zero;
  return exact_sign([&]<class N> { return dot(normal<N>(curve), exact_vector<N>(p)); });
}

Sign Sphere::compare_right(const Curve& a, const Curve& b, const Point& /*common*/) {
  // An arc is shorter than half a turn, so `a` ends before it meets the great circle of `b` again.
  return side_of_vector(b, a.to);
}

Sign Sphere::compare_left(const Curve& a, const Curve& b, const Point& /*common*/) {
  return side_of_vector(b, a.from);
}

std::optional<Sphere::Curve> Sphere::extend(const Curve& first, const Curve& second) {
  const Curve both{first.from, second.to, first.longitude};
  const bool under_half_a_turn = is_vertical(first)
                                     ? !is_pole(both.from) || !is_pole(both.to)
                                     : eastward(both.from, both.to) == Sign::positive;
  if (side_of_vector(first, second.to) != Sign::zero || !under_half_a_turn) return std::nullopt;
  return both;
}

Sign Sphere::compare_beside(const Curve& a, const Curve& b, const Point& p) {
  const Sign height = exact_sign([&]<class N> {
    const Triple<N> at = exact_vector<N>(p);
    const Triple<N> of_a = normal<N>(a);
    const Triple<N> of_b = normal<N>(b);
    return horizontal_dot(of_b, at) * of_a.z - horizontal_dot(of_a, at) * of_b.z;
  });
  if (height != Sign::zero) return height;
  // The curves meet on the meridian of p. The sweep has passed that meeting only if p is above it.
  return side(a, p) *
         exact_sign([&]<class N> { return horizontal_dot(meeting<N>(b, a), exact_vector<N>(p)); });
}

}  // namespace acetate
