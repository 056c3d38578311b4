// A whole model of `Geometry`, written outside the engine with its public headers alone.
//
// The curves are upright parabolas y = a x^2 + b x + c, which include the lines that are not
// vertical, and vertical segments. Two of them may cross twice or touch, and they may run to
// infinity. The coefficients are rational, so every coordinate has the form p + q sqrt(d).

#include <gmpxx.h>

#include <cfloat>

#include "acetate/engine/model.hpp"
#include "support/model_suite.hpp"

namespace acetate::test {
namespace {

Sign sign(const mpq_class& value) { return static_cast<Sign>(sgn(value)); }

/// The sign of a sum of two terms. `by_size()` compares their absolute values.
Sign sign_of_sum(Sign first, Sign second, auto by_size) {
  if (first == Sign::zero) return second;
  return second == -first ? first * by_size() : first;
}

/// The number p + q sqrt(d).
struct Surd {
  mpq_class p = 0;
  mpq_class q = 0;
  mpq_class d = 0;
};

Sign sign(const Surd& n) {
  return sign_of_sum(sign(n.p), sign(n.q) * sign(n.d),
                     [&] { return sign(mpq_class(n.p * n.p - n.q * n.q * n.d)); });
}

/// The sign of m - n, whose roots may differ.
Sign compare_surds(const Surd& m, const Surd& n) {
  const Surd rest{m.p - n.p, m.q, m.d};
  return sign_of_sum(sign(rest), -sign(n.q) * sign(n.d), [&] {
    return sign(Surd{rest.p * rest.p + m.q * m.q * m.d - n.q * n.q * n.d, 2 * rest.p * m.q, m.d});
  });
}

/// The greatest double that is not above `n`. This rounding never reverses an order.
double round_down(const Surd& n) {
  const double p = n.p.get_d();
  const double root = n.q.get_d() * std::sqrt(n.d.get_d());
  // The conjugate avoids cancellation, so that the estimate is only a few steps off.
  double value =
      p * root < 0 ? mpq_class(n.p * n.p - n.q * n.q * n.d).get_d() / (p - root) : p + root;
  const auto is_above = [&](double v) { return compare_surds(n, {v}) == Sign::negative; };
  while (is_above(value)) value = std::nextafter(value, -HUGE_VAL);
  while (!is_above(std::nextafter(value, HUGE_VAL))) value = std::nextafter(value, HUGE_VAL);
  return value;
}

struct Parabolas {
  static constexpr Sides sides = {SideKind::open, SideKind::open};

  /// The parabola y = a x^2 + b x + c, or the vertical line x = c.
  struct Curve {
    mpq_class a = 0;
    mpq_class b = 0;
    mpq_class c = 0;
    bool is_vertical = false;

    bool operator==(const Curve&) const = default;
    Curve operator-(const Curve& other) const { return {a - other.a, b - other.b, c - other.c}; }

    [[nodiscard]] Surd at(const Surd& x) const {
      return {a * (x.p * x.p + x.q * x.q * x.d) + b * x.p + c, (2 * a * x.p + b) * x.q, x.d};
    }
  };

  /// An end at infinity has an infinite x, and `end_of` is the curve that leads to it.
  struct Point {
    XY rounded{};
    bool is_exact = false;
    std::shared_ptr<const std::pair<Surd, Surd>> xy{};
    std::shared_ptr<const Curve> end_of{};
  };

  /// Any number of arcs of parabolas, segments and isolated points, which together are one curve.
  struct Input {
    struct Arc {
      double a;
      double b;
      double c;
      double from = -HUGE_VAL;
      double to = HUGE_VAL;
    };

    explicit Input(std::vector<Arc> some_arcs) : arcs(std::move(some_arcs)) {}
    Input(XY from, XY to) : segments{{from, to}} {}

    std::vector<Arc> arcs;
    std::vector<std::pair<XY, XY>> segments;  ///< A segment of no length is a point.
  };

  static MonotoneParts<Parabolas> make_x_monotone(const Input& input) {
    MonotoneParts<Parabolas> parts;
    const auto add = [&](const Curve& curve, const Point& from, const Point& to) {
      const Sign order = compare(from, to);
      if (order == Sign::zero) parts.points.push_back(from);
      if (order == Sign::negative) parts.subcurves.push_back({curve, from, to, true});
      if (order == Sign::positive) parts.subcurves.push_back({curve, to, from, false});
    };
    for (const Input::Arc& arc : input.arcs) {
      const Curve curve{arc.a, arc.b, arc.c};
      const auto end = [&](double x) {
        return std::isinf(x) ? border_end(curve, x > 0) : point_on(curve, {x});
      };
      add(curve, end(arc.from), end(arc.to));
    }
    for (const auto& [from, to] : input.segments)
      add(join(point(from), point(to)), point(from), point(to));
    return parts;
  }

  static Point exact_point(const Surd& x, const Surd& y) {
    const XY rounded{round_down(x), round_down(y)};
    return {
        rounded,
        compare_surds(x, {rounded.x}) == Sign::zero && compare_surds(y, {rounded.y}) == Sign::zero,
        std::make_shared<const std::pair<Surd, Surd>>(x, y)};
  }

  static Point point_on(const Curve& curve, const Surd& x) { return exact_point(x, curve.at(x)); }
  static Point point(XY xy) {
    return {xy, true, std::make_shared<const std::pair<Surd, Surd>>(Surd{xy.x}, Surd{xy.y})};
  }
  static XY coordinates(const Point& p) { return p.rounded; }
  static bool is_representable(const Point& p) { return p.is_exact; }
  static double key(const Point& p) { return std::clamp(p.rounded.x, -DBL_MAX, DBL_MAX); }

  static Border border(const Point& p) {
    return !p.end_of ? Border::none : p.rounded.x < 0 ? Border::left : Border::right;
  }

  static Point border_end(const Curve& curve, bool right) {
    return {
        {right ? HUGE_VAL : -HUGE_VAL, 0}, false, nullptr, std::make_shared<const Curve>(curve)};
  }

  static Curve join(const Point& from, const Point& to) {
    const auto [x, y] = from.rounded;
    if (x == to.rounded.x) return {0, 0, x, true};
    const mpq_class slope = (mpq_class(to.rounded.y) - y) / (mpq_class(to.rounded.x) - x);
    return {0, slope, y - slope * x};
  }

  static std::optional<Curve> extend(const Curve& first, const Curve& second) {
    return first == second ? std::optional(first) : std::nullopt;
  }

  static Sign compare_x(const Point& p, const Point& q) {
    if (p.rounded.x != q.rounded.x || p.end_of) return sign_of_difference(p.rounded.x, q.rounded.x);
    return p.xy == q.xy ? Sign::zero : compare_surds(p.xy->first, q.xy->first);
  }

  static Sign compare(const Point& p, const Point& q) {
    if (const Sign in_x = compare_x(p, q); in_x != Sign::zero) return in_x;
    if (p.end_of) return order_near(*p.end_of, *q.end_of, p, Sign::zero);
    return p.xy == q.xy ? Sign::zero : compare_surds(p.xy->second, q.xy->second);
  }

  static Sign side(const Curve& curve, const Point& p) {
    if (curve.is_vertical) return compare_x(point({curve.c.get_d(), 0}), p);
    if (p.end_of) return order_near(*p.end_of, curve, p, Sign::zero);
    return compare_surds(p.xy->second, curve.at(p.xy->first));
  }

  /// The vertical order of two curves just right of the x of `p` or, if `way` is negative, just
  /// left. The first derivative of their difference that is not zero there decides.
  static Sign order_near(const Curve& a, const Curve& b, const Point& p, Sign way) {
    if (a.is_vertical || b.is_vertical)
      return way * sign_of_difference(a.is_vertical, b.is_vertical);
    const Curve gap = a - b;
    const std::array signs =
        p.end_of ? std::array{sign(gap.a), sign(gap.b) * sign_of_difference(p.rounded.x, 0.0),
                              sign(gap.c)}
                 : std::array{sign(gap.at(p.xy->first)),
                              way * sign(Curve{0, 2 * gap.a, gap.b}.at(p.xy->first)), sign(gap.a)};
    return signs[0] != Sign::zero ? signs[0] : signs[1] != Sign::zero ? signs[1] : signs[2];
  }

  static Sign compare_right(const Curve& a, const Curve& b, const Point& p) {
    return order_near(a, b, p, Sign::positive);
  }

  static Sign compare_left(const Curve& a, const Curve& b, const Point& p) {
    return order_near(a, b, p, Sign::negative);
  }

  static Sign compare_beside(const Curve& a, const Curve& b, const Point& p) {
    return order_near(a, b, p, side(a, p));
  }

  /// Where two whole curves meet, from left to right.
  static std::vector<Point> meetings(const Curve& a, const Curve& b) {
    if (a.is_vertical && b.is_vertical) return {};
    if (a.is_vertical || b.is_vertical)
      return {a.is_vertical ? point_on(b, {a.c}) : point_on(a, {b.c})};
    const Curve gap = a - b;
    if (gap.a == 0 && gap.b == 0) return {};
    if (gap.a == 0) return {point_on(a, {-gap.c / gap.b})};
    const mpq_class middle = -gap.b / (2 * gap.a);
    const mpq_class square = middle * middle - gap.c / gap.a;
    if (square < 0) return {};
    return {point_on(a, {middle, -1, square}), point_on(a, {middle, 1, square})};
  }

  static std::optional<Point> crossing(const Curve& lower, const Curve& upper,
                                       const Stretch<Point>& stretch) {
    for (const Point& p : meetings(lower, upper)) {
      if (compare(stretch.from, p) == Sign::negative && compare(p, stretch.to) == Sign::negative)
        return p;
    }
    return std::nullopt;
  }
};

static_assert(Geometry<Parabolas>);

}  // namespace
}  // namespace acetate::test

template <>
struct acetate::ModelCodec<acetate::test::Parabolas> {
  using Model = test::Parabolas;
  static constexpr std::uint8_t id = 128;

  static void write(ArchiveWriter& out, const Model::Curve& curve) {
    for (const mpq_class& n : {curve.a, curve.b, curve.c}) out.write(n.get_str());
    out.write(curve.is_vertical);
  }

  static void write(ArchiveWriter& out, const Model::Point& point) {
    out.write(point.xy != nullptr);
    if (!point.xy) return;
    const auto& [x, y] = *point.xy;
    for (const mpq_class& n : {x.p, x.q, x.d, y.p, y.q, y.d}) out.write(n.get_str());
  }

  static mpq_class read_number(ArchiveReader& in) {
    mpq_class n;
    in.require(n.set_str(in.read<std::string>(), 10) == 0 && n.get_den() != 0,
               "a number is not rational");
    n.canonicalize();
    return n;
  }

  static Model::Curve read_curve(ArchiveReader& in) {
    return {read_number(in), read_number(in), read_number(in), in.read<bool>()};
  }

  static Model::Point read_point(ArchiveReader& in) {
    if (!in.read<bool>()) return Model::border_end({}, true);
    const test::Surd x{read_number(in), read_number(in), read_number(in)};
    const test::Surd y{read_number(in), read_number(in), read_number(in)};
    in.require(x.d >= 0 && y.d >= 0, "a point is not real");
    return Model::exact_point(x, y);
  }

  static bool can_end(const Model::Curve& curve, const Model::Point& point, bool /*right*/) {
    return point.end_of ? !curve.is_vertical : Model::side(curve, point) == Sign::zero;
  }
};

namespace acetate::test {
namespace {

using Input = Parabolas::Input;

Input parabola(Input::Arc arc) { return Input(std::vector{arc}); }

/// Small coefficients, so that the curves often touch, overlap and meet several at a point. Doubles
/// cannot hold the height of an arc's end at x = 0.1.
Input random_input(Dice<Parabolas>& dice) {
  Input input{dice.point(), dice.point()};
  if (dice.between(0, 2) != 0) input.segments.clear();
  const std::array<double, 8> ends = {-HUGE_VAL, -2, -1, 0, 0.1, 1, 3, HUGE_VAL};
  for (int count = dice.between(0, 2); count > 0; --count) {
    const Input::Arc arc{dice.between(-2, 2) / 2.0, 1.0 * dice.between(-1, 1),
                         1.0 * dice.between(-2, 2), dice.among(ends), dice.among(ends)};
    const bool is_whole = arc.from == arc.to && std::isinf(arc.to);
    input.arcs.push_back(is_whole ? Input::Arc{arc.a, arc.b, arc.c} : arc);
  }
  return input;
}

}  // namespace

template <>
std::vector<Example<Parabolas>> worked_examples() {
  // n parabolas that all cross twice have n(n - 1) vertices, n(2n - 1) edges and n^2 + 1 faces.
  std::vector<Input> five;
  for (const double t : {1, 2, 3, 4, 5}) five.push_back(parabola({t, 0, -t * t}));
  const Input cup = parabola({1, 0, 0});
  Input scattered({{0, 0, 2, 5, -5}, {0, 0, 3, -1, 1}, {0, 0, 4, 2, 2}, {0, 0, 9, 0, 0}});
  return {{"five parabolas", five, {20, 45, 26}, 20},
          {"crossing twice", {cup, parabola({-1, 0, 1})}, {2, 6, 5}, 2},
          {"crossing again after a common start",
           {parabola({1, 0, 0, 0, 3}), Input({0, 0}, {3, 6})},
           {4, 4, 2},
           2},
          {"touching", {cup, parabola({2, 0, 0})}, {1, 4, 4}, 1},
          {"overlapping", {cup, parabola({1, 0, 0, 1, -1})}, {2, 3, 2}, 2},
          {"two segments and two points", {cup, scattered}, {8, 8, 3}, 3}};
}

INSTANTIATE_TYPED_TEST_SUITE_P(Outside, ModelSuite, Parabolas);

TEST(Parabolas, AZoneListsBothCrossingsInTheCurvesOwnOrder) {
  Arrangement<Parabolas> map;
  map.insert({XY{-5, 2}, XY{0, 2}});
  map.insert_disjoint({XY{0, 2}, XY{5, 2}});
  const Face face{0};
  EXPECT_EQ(zone(map, parabola({1, 0, 0})),
            (std::vector<Location>{face, Edge{0}, face, Edge{1}, face}));
  EXPECT_EQ(zone(map, parabola({1, 0, 0, 3, -3})),
            (std::vector<Location>{face, Edge{1}, face, Edge{0}, face}));
}

}  // namespace acetate::test
