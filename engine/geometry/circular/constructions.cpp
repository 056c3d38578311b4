// Constructs circles, their x-monotone arcs, and the points at which lines and circles meet.
//
// Two circles meet on their radical axis, so every meeting is that of a line with a line or a
// circle. Its coordinates therefore have one square root at most. They are kept exactly, without
// division, beside their correctly rounded values. Each construction takes a fixed number of exact
// operations.

#include <algorithm>

#include "acetate/detail/geometry/circular/algebra.hpp"
#include "acetate/detail/numeric/determinant.hpp"

namespace acetate {
namespace {

using detail::Exact;
using Circle = Circular::Circle;
using Coordinates = Circular::Coordinates;
using Point = Circular::Point;

Point make_point(Coordinates at) {
  const detail::Rounded x = round_quotient(at.scaled_x(), at.w);
  const detail::Rounded y = round_quotient(at.scaled_y(), at.w);
  if (x.exact && y.exact) return {{x.value, y.value}};
  return {{x.value, y.value}, std::make_shared<const Coordinates>(std::move(at))};
}

/// The line a x + b y = k.
struct Line {
  Exact a;
  Exact b;
  Exact k;
};

Line line_of(const Circular::Curve& segment) {
  const Exact a = Exact(segment.from.y) - Exact(segment.to.y);
  const Exact b = Exact(segment.to.x) - Exact(segment.from.x);
  return {a, b, a * Exact(segment.from.x) + b * Exact(segment.from.y)};
}

/// The radical axis: the line through the points at which two circles meet, if they do.
Line radical_axis(const Circle& p, const Circle& q) {
  const auto terms = [](const Circle& own, const Circle& other) {
    const Exact scale = other.w * other.w;
    const Exact twice = Exact(2) * own.w * scale;
    return Line{own.x * twice, own.y * twice, (own.x * own.x + own.y * own.y - own.q) * scale};
  };
  const Line of_p = terms(p, q);
  const Line of_q = terms(q, p);
  return {of_p.a - of_q.a, of_p.b - of_q.b, of_p.k - of_q.k};
}

std::vector<Coordinates> meet(const Line& p, const Line& q) {
  const Exact w = p.a * q.b - p.b * q.a;
  if (w.sign() == Sign::zero) return {};
  const Exact way(static_cast<int>(w.sign()));
  return {Coordinates{(p.k * q.b - p.b * q.k) * way, (p.a * q.k - p.k * q.a) * way, w * way}};
}

std::vector<Coordinates> meet(const Line& line, const Circle& circle) {
  const auto& [a, b, k] = line;
  const Exact norm = a * a + b * b;
  const Exact gap = k * circle.w - a * circle.x - b * circle.y;
  const Exact c = circle.q * norm - gap * gap;
  if (norm.sign() == Sign::zero || c.sign() == Sign::negative) return {};
  const Exact x = circle.x * norm + a * gap;
  const Exact y = circle.y * norm + b * gap;
  const Exact w = circle.w * norm;
  if (c.sign() == Sign::zero) return {Coordinates{x, y, w}};
  return {Coordinates{x, y, w, b, -a, c}, Coordinates{x, y, w, -b, a, c}};
}

std::vector<Coordinates> meet(const Circular::Curve& a, const Circular::Curve& b) {
  if (a.circle && b.circle) return meet(radical_axis(*a.circle, *b.circle), *a.circle);
  if (a.circle) return meet(line_of(b), *a.circle);
  return b.circle ? meet(line_of(a), *b.circle) : meet(line_of(a), line_of(b));
}

/// The circle of an arc that runs anticlockwise, or of a whole circle whose diameter is from `from`
/// to `middle`.
Circle anticlockwise_circle(XY from, XY middle, XY to) {
  const Exact mx = Exact(middle.x) - Exact(from.x);
  const Exact my = Exact(middle.y) - Exact(from.y);
  const Exact tx = Exact(to.x) - Exact(from.x);
  const Exact ty = Exact(to.y) - Exact(from.y);
  const Exact m = mx * mx + my * my;
  const Exact t = tx * tx + ty * ty;
  const bool whole = from == to;
  const Exact w = Exact(2) * (whole ? Exact(1) : mx * ty - my * tx);
  const Exact ux = whole ? mx : m * ty - t * my;
  const Exact uy = whole ? my : t * mx - m * tx;
  Circle circle{Exact(from.x) * w + ux, Exact(from.y) * w + uy, w, ux * ux + uy * uy, {}};
  circle.arc = {std::min(from, to),
                middle,
                std::max(from, to),
                {round_quotient(circle.x, w).value, round_quotient(circle.y, w).value},
                round_quotient({Exact(0), Exact(1), &circle.q}, w).value};
  return circle;
}

using Spans = std::vector<std::pair<Subcurve<Circular>, bool>>;

/// Cuts an anticlockwise arc at the leftmost and rightmost points of its circle. Such an arc runs
/// from right to left on the upper half.
Spans anticlockwise_spans(XY from, XY middle, XY to) {
  const auto circle = detail::circle_through(from, middle, to);
  if (!circle->fits_in_doubles())
    throw Error(ErrorCode::limit, "an arc's circle is beyond the range of doubles");
  const auto is_upper = [&](XY p, Sign side_that_is) {
    const Sign height = (Exact(p.y) * circle->w - circle->y).sign();
    return height != Sign::zero ? height == Sign::positive
                                : (Exact(p.x) * circle->w - circle->x).sign() == side_that_is;
  };
  const bool ends_upper = is_upper(to, Sign::negative);
  const Point end{to};
  Point at{from};
  Spans spans;
  for (bool upper = is_upper(from, Sign::positive);; upper = !upper) {
    const bool is_last = upper == ends_upper &&
                         Circular::compare_x(end, at) == (upper ? Sign::negative : Sign::positive);
    const Point next = is_last ? end : detail::extreme_point(circle, !upper);
    const Point& left = upper ? next : at;
    const Point& right = upper ? at : next;
    spans.push_back({{{left.nearest, right.nearest, circle, upper}, left, right}, !upper});
    if (is_last) return spans;
    at = next;
  }
}

}  // namespace

std::vector<Point> detail::meetings(const Circular::Curve& a, const Circular::Curve& b) {
  std::vector<Point> points;
  for (Coordinates& at : meet(a, b)) {
    at.first = a;
    at.second = b;
    points.push_back(make_point(std::move(at)));
  }
  if (points.size() == 2 && Circular::compare(points[0], points[1]) == Sign::positive)
    std::swap(points[0], points[1]);
  return points;
}

std::shared_ptr<const Circle> detail::circle_through(XY from, XY middle, XY to) {
  const Sign turn = orientation(from, middle, to);
  if (turn == Sign::zero && (from != to || from == middle)) return nullptr;
  if (turn == Sign::negative) std::swap(from, to);
  return std::make_shared<const Circle>(anticlockwise_circle(from, middle, to));
}

Point detail::extreme_point(const std::shared_ptr<const Circle>& circle, bool right) {
  return make_point({circle->x,
                     circle->y,
                     circle->w,
                     Exact(right ? 1 : -1),
                     Exact(0),
                     circle->q,
                     {.circle = circle}});
}

Spans Circular::spans(XY from, XY middle, XY to) {
  const Sign turn = detail::orientation(from, middle, to);
  if (turn == Sign::positive || (from == to && from != middle))
    return anticlockwise_spans(from, middle, to);
  Spans spans;
  if (turn == Sign::negative) {
    spans = anticlockwise_spans(to, middle, from);
    std::ranges::reverse(spans);
    for (auto& [span, forward] : spans) forward = !forward;
    return spans;
  }
  for (const auto& [start, end] : {std::pair(from, middle), std::pair(middle, to)}) {
    const auto [left, right] = std::minmax(start, end);
    if (start != end) spans.push_back({{{left, right}, {left}, {right}}, start < end});
  }
  return spans;
}

const Circular::Arc* Circular::arc_of(const Curve& curve) {
  return curve.circle ? &curve.circle->arc : nullptr;
}

}  // namespace acetate
