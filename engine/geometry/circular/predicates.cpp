// The predicates on segments and circular arcs, by filtered exact arithmetic.
//
// Each predicate first tries the rounded coordinates, and answers if an error bound proves the
// sign. Otherwise it finds the sign of an expression with square roots by repeated squaring, in
// exact arithmetic. Curves through a common point are ordered by their tangents and then by their
// curvatures. If both are equal, the curves lie on one line or circle.

#include <algorithm>

#include "acetate/detail/geometry/circular/algebra.hpp"
#include "acetate/detail/numeric/determinant.hpp"

namespace acetate {
namespace {

using detail::Exact;
using Coordinates = Circular::Coordinates;
using Curve = Circular::Curve;
using Number = Coordinates::Number;
using Point = Circular::Point;

/// With u = 2^-53, a rounded coordinate is off by u of its size, and no filter here makes more than
/// five further roundings. This bound is 16u.
constexpr double filter_error = 0x1p-49;
constexpr double underflow_error = 0x1p-1000;

std::shared_ptr<const Coordinates> exactly(const Point& p) {
  return p.exact ? p.exact
                 : std::make_shared<const Coordinates>(
                       Coordinates{Exact(p.nearest.x), Exact(p.nearest.y), Exact(1)});
}

Number constant(const Exact& value, const Coordinates& at) { return {value, Exact(0), &at.c}; }

Sign compare_along(double XY::* axis, Number (Coordinates::*scaled)() const, const Point& p,
                   const Point& q) {
  if (p.nearest.*axis != q.nearest.*axis)
    return sign_of_difference(p.nearest.*axis, q.nearest.*axis);
  if (p.exact == q.exact) return Sign::zero;
  const auto a = exactly(p);
  const auto b = exactly(q);
  const Number theirs = (*b.*scaled)() * a->w;
  return sign_with_root((*a.*scaled)() * b->w - theirs.a, constant(-theirs.b, *a),
                        constant(b->c, *a));
}

Sign outward(const Curve& arc) { return arc.is_upper ? Sign::positive : Sign::negative; }

struct Vector {
  Number x;
  Number y;
};

/// The vector from the centre to a point, multiplied by the denominators of both.
Vector radius_to(const Circular::Circle& circle, const Coordinates& at) {
  return {at.scaled_x() * circle.w - circle.x * at.w, at.scaled_y() * circle.w - circle.y * at.w};
}

/// The direction in which a curve runs through one of its points.
Vector tangent(const Curve& curve, const Coordinates& at) {
  if (!curve.circle) {
    return {constant(Exact(curve.to.x) - Exact(curve.from.x), at),
            constant(Exact(curve.to.y) - Exact(curve.from.y), at)};
  }
  const Vector radius = radius_to(*curve.circle, at);
  const Exact way(static_cast<int>(outward(curve)));
  return {radius.y * way, radius.x * -way};
}

/// Positive if `a` bends more to the left.
Sign compare_curvature(const Curve& a, const Curve& b) {
  const auto bend = [](const Curve& c) { return c.circle ? -outward(c) : Sign::zero; };
  if (bend(a) != bend(b) || !a.circle) return sign_of_difference(bend(a), bend(b));
  const auto& p = *a.circle;
  const auto& q = *b.circle;
  return bend(a) * (q.q * p.w * p.w - p.q * q.w * q.w).sign();
}

/// The order of two curves just after a common point or, for a negative `way`, just before it.
Sign compare_at(const Curve& a, const Curve& b, const Point& common, Sign way) {
  if (!a.circle && !b.circle) return way * detail::turn(b.from, b.to, a.from, a.to);
  if (a.circle == b.circle) return sign_of_difference(a.is_upper, b.is_upper);
  const auto at = exactly(common);
  const Vector of_a = tangent(a, *at);
  const Vector of_b = tangent(b, *at);
  if (const Sign turn = (of_b.x * of_a.y - of_b.y * of_a.x).sign(); turn != Sign::zero)
    return way * turn;
  // The tangents are parallel, but they may be vertical and point opposite ways.
  const Sign rise = sign_of_difference(of_a.y.sign(), of_b.y.sign());
  return rise != Sign::zero ? way * rise : compare_curvature(a, b);
}

Sign side_of_segment(const Curve& segment, const Point& p) {
  if (!p.exact) return detail::orientation(segment.from, segment.to, p.nearest);
  const auto [x, y] = p.nearest;
  const double dx = segment.to.x - segment.from.x;
  const double dy = segment.to.y - segment.from.y;
  const double turn = dx * (y - segment.from.y) - dy * (x - segment.from.x);
  const double size = std::abs(dx) * (std::abs(y) + std::abs(segment.from.y) + underflow_error) +
                      std::abs(dy) * (std::abs(x) + std::abs(segment.from.x) + underflow_error);
  if (std::abs(turn) > filter_error * size + underflow_error) return sign_of_difference(turn, 0.0);
  const Coordinates& at = *p.exact;
  const Vector along = tangent(segment, at);
  return ((at.scaled_y() - Exact(segment.from.y) * at.w) * along.x.a -
          (at.scaled_x() - Exact(segment.from.x) * at.w) * along.y.a)
      .sign();
}

/// A point is above an upper arc if it is outside the circle and not below the centre. A lower arc
/// is the mirror image.
Sign side_of_arc(const Curve& arc, const Point& p) {
  const Circular::Circle& circle = *arc.circle;
  const XY centre = circle.arc.centre;
  const double dx = p.nearest.x - centre.x;
  const double dy = p.nearest.y - centre.y;
  const double uncertainty = filter_error * (std::abs(p.nearest.x) + std::abs(p.nearest.y) +
                                             std::abs(centre.x) + std::abs(centre.y)) +
                             underflow_error;
  const double squared_radius = circle.arc.radius * circle.arc.radius;
  const double power = dx * dx + dy * dy - squared_radius;
  const double error = uncertainty * (std::abs(dx) + std::abs(dy) + uncertainty) +
                       filter_error * (dx * dx + dy * dy + squared_radius) + underflow_error;
  const double height = arc.is_upper ? dy : -dy;
  if (height < -uncertainty || power < -error) return -outward(arc);
  if (height > uncertainty && power > error) return outward(arc);

  const auto at = exactly(p);
  const Vector radius = radius_to(circle, *at);
  if (radius.y.sign() == -outward(arc)) return -outward(arc);
  return outward(arc) *
         (radius.x * radius.x + radius.y * radius.y - circle.q * at->w * at->w).sign();
}

/// A curve's y at the x of a point is (level + way sqrt(square)) / (scale times the point's w).
struct Height {
  Number level;
  Exact way;
  Number square;
  Exact scale;
};

Height height_at(const Curve& curve, const Coordinates& at) {
  if (!curve.circle) {
    const Vector along = tangent(curve, at);
    return {(at.scaled_x() - Exact(curve.from.x) * at.w) * along.y.a +
                Exact(curve.from.y) * along.x.a * at.w,
            Exact(0), constant(Exact(0), at), along.x.a};
  }
  const Circular::Circle& circle = *curve.circle;
  const Number across = radius_to(circle, at).x;
  return {constant(circle.y * at.w, at), Exact(static_cast<int>(outward(curve))),
          constant(circle.q * at.w * at.w, at) - across * across, circle.w};
}

Sign compare_heights(const Curve& a, const Curve& b, const Point& p) {
  using Nested = detail::WithRoot<Number>;
  const auto at = exactly(p);
  const Height of_a = height_at(a, *at);
  const Height of_b = height_at(b, *at);
  const auto plain = [&](const Number& n) {
    return Nested{n, constant(Exact(0), *at), &of_a.square};
  };
  return sign_with_root(Nested{of_a.level * of_b.scale - of_b.level * of_a.scale,
                               constant(of_a.way * of_b.scale, *at), &of_a.square},
                        plain(constant(-of_b.way * of_a.scale, *at)), plain(of_b.square));
}

/// Bounds on a curve's y.
std::pair<double, double> range_of(const Curve& curve) {
  auto [low, high] = std::minmax({curve.from.y, curve.to.y});
  if (!curve.circle) return {low, high};
  const auto& [from, middle, to, centre, radius] = curve.circle->arc;
  if (curve.from.x <= centre.x && centre.x <= curve.to.x)
    (curve.is_upper ? high : low) = centre.y + (curve.is_upper ? radius : -radius);
  const double uncertainty = filter_error * (std::abs(centre.y) + radius) + underflow_error;
  return {low - uncertainty, high + uncertainty};
}

Sign compare_ranges(const Curve& a, const Curve& b) {
  const auto [a_low, a_high] = range_of(a);
  const auto [b_low, b_high] = range_of(b);
  return a_high < b_low ? Sign::negative : b_high < a_low ? Sign::positive : Sign::zero;
}

bool is_on_both(const Curve& a, const Curve& b, const Point& meeting) {
  const auto is_on = [&](const Curve& c) {
    return !c.circle || side_of_arc(c, meeting) == Sign::zero;
  };
  return is_on(a) && is_on(b);
}

}  // namespace

bool detail::lies_on(const Curve& curve, const Point& point) {
  const auto [low, high] = range_of(curve);
  const auto [x, y] = point.nearest;
  return curve.from.x <= x && x <= curve.to.x && low <= y && y <= high &&
         Circular::side(curve, point) == Sign::zero;
}

Sign Circular::compare_x(const Point& p, const Point& q) {
  return compare_along(&XY::x, &Coordinates::scaled_x, p, q);
}

Sign Circular::compare(const Point& p, const Point& q) {
  const Sign in_x = compare_x(p, q);
  return in_x != Sign::zero ? in_x : compare_along(&XY::y, &Coordinates::scaled_y, p, q);
}

Sign Circular::side(const Curve& curve, const Point& p) {
  return curve.circle ? side_of_arc(curve, p) : side_of_segment(curve, p);
}

Sign Circular::compare_right(const Curve& a, const Curve& b, const Point& common) {
  return compare_at(a, b, common, Sign::positive);
}

Sign Circular::compare_left(const Curve& a, const Curve& b, const Point& common) {
  return compare_at(a, b, common, Sign::negative);
}

Sign Circular::compare_beside(const Curve& a, const Curve& b, const Point& p) {
  if (const Sign apart = compare_ranges(a, b); apart != Sign::zero) return apart;
  if (const Sign height = compare_heights(a, b, p); height != Sign::zero) return height;
  // The curves meet on the vertical through p. The sweep has passed that meeting only if p is above
  // it.
  for (const Point& meeting : detail::meetings(a, b)) {
    if (compare_x(meeting, p) == Sign::zero && is_on_both(a, b, meeting))
      return compare_at(a, b, meeting, side(a, p));
  }
  return sign_of_difference(a.is_upper, b.is_upper);
}

std::optional<Curve> Circular::extend(const Curve& first, const Curve& second) {
  const bool same_circle_or_line =
      first.circle && second.circle
          ? first.is_upper == second.is_upper && compare_curvature(first, second) == Sign::zero &&
                detail::meetings(first, second).empty()
          : !first.circle && !second.circle &&
                detail::turn(first.from, first.to, second.from, second.to) == Sign::zero;
  if (!same_circle_or_line) return std::nullopt;
  return Curve{std::min(first.from, second.from), std::max(first.to, second.to), first.circle,
               first.is_upper};
}

std::optional<Point> Circular::crossing(const Curve& lower, const Curve& upper,
                                        const Stretch<Point>& stretch) {
  const bool may_meet =
      lower.circle || upper.circle
          ? lower.circle != upper.circle && compare_ranges(lower, upper) == Sign::zero
          : changes_order<Circular>(lower, upper, stretch);
  if (!may_meet) return std::nullopt;
  for (const Point& meeting : detail::meetings(lower, upper)) {
    if (compare(stretch.from, meeting) == Sign::negative &&
        compare(meeting, stretch.to) == Sign::negative && is_on_both(lower, upper, meeting))
      return meeting;
  }
  return std::nullopt;
}

}  // namespace acetate
