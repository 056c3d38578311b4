// The predicates of `OpenPlane`. Finite points are left to `Plane`. Ends on the left and right
// sides are ordered as their lines are far away: by slope, and parallel lines by offset. Ends on
// the bottom and top sides belong to vertical lines, and are ordered by x.

#include "acetate/engine/geometry/open_plane/open_plane.hpp"

#include "acetate/engine/error.hpp"

namespace acetate {
namespace {

bool is_sideways(Border border) { return border == Border::left || border == Border::right; }

/// The vertical order of two lines far enough to the left or the right.
Sign compare_far(const Plane::Curve& a, const Plane::Curve& b, Border side) {
  const Sign steeper = detail::turn(b.from, b.to, a.from, a.to);
  if (steeper == Sign::zero) return detail::orientation(b.from, b.to, a.from);
  return side == Border::right ? steeper : -steeper;
}

/// A finite point with the same x as `p`, which must not be on the left or right side.
Plane::Point column_of(const OpenPlane::Point& p) {
  return std::isinf(p.at.nearest.y) ? Plane::point({p.at.nearest.x, 0}) : p.at;
}

}  // namespace

Sign OpenPlane::compare_x(const Point& p, const Point& q) {
  if (p.at.nearest.x != q.at.nearest.x || std::isinf(p.at.nearest.x)) {
    return sign_of_difference(p.at.nearest.x, q.at.nearest.x);
  }
  return Plane::compare_x(column_of(p), column_of(q));
}

Sign OpenPlane::compare(const Point& p, const Point& q) {
  if (border(p) == Border::none && border(q) == Border::none) return Plane::compare(p.at, q.at);
  if (const Sign in_x = compare_x(p, q); in_x != Sign::zero) return in_x;
  if (is_sideways(border(p))) return compare_far(p.line, q.line, border(p));
  return sign_of_difference(p.at.nearest.y, q.at.nearest.y);
}

Sign OpenPlane::side(const Curve& curve, const Point& p) {
  const Border where = border(p);
  if (where == Border::none) return Plane::side(curve, p.at);
  if (is_sideways(where)) return compare_far(p.line, curve, where);
  if (curve.from.x == curve.to.x) return sign_of_difference(curve.from.x, p.at.nearest.x);
  return where == Border::top ? Sign::positive : Sign::negative;
}

Sign OpenPlane::compare_beside(const Curve& a, const Curve& b, const Point& p) {
  if (is_sideways(border(p))) return compare_far(a, b, border(p));
  const Sign height = Plane::compare_heights(a, b, column_of(p));
  return height != Sign::zero ? height : compare_right(a, b, p) * side(a, p);
}

std::optional<OpenPlane::Point> OpenPlane::crossing(const Curve& lower, const Curve& upper,
                                                    const Stretch<Point>& stretch) {
  if (!changes_order<OpenPlane>(lower, upper, stretch)) return std::nullopt;
  return intersection(upper, lower);
}

OpenPlane::Point OpenPlane::intersection(const Curve& first, const Curve& second) {
  Point point{Plane::intersection(first, second)};
  if (border(point) != Border::none) {
    throw Error(ErrorCode::limit, "two lines cross beyond the range of doubles");
  }
  return point;
}

}  // namespace acetate
