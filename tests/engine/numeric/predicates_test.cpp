// Each stage of the predicates alone, against GMP's fractions.

#include <gtest/gtest.h>

#include <random>

#include "acetate/detail/numeric/determinant.hpp"
#include "acetate/detail/numeric/exact.hpp"
#include "support/measures.hpp"

namespace acetate::detail {
namespace {

using test::exactly;

Sign true_turn(XY a, XY b, XY c, XY d) {
  using Q = mpq_class;
  return static_cast<Sign>(sgn((Q(b.x) - a.x) * (Q(d.y) - c.y) - (Q(b.y) - a.y) * (Q(d.x) - c.x)));
}

/// Calls `check(a, b, p)` with p within a few ulps of the line through a and b, at every scale.
template <class Check>
void for_near_collinear_points(Check check) {
  std::mt19937_64 random(1);
  std::uniform_real_distribution<double> unit(-1, 1);
  for (const int exponent : {0, 20, -530, -1040, -1070, 511, 1021}) {
    const auto scaled = [&](double x, double y) {
      return XY{std::ldexp(x, exponent), std::ldexp(y, exponent)};
    };
    for (int i = 0; i < 2000; ++i) {
      const XY a{unit(random), unit(random)};
      const XY b{unit(random), i % 7 == 0 ? a.y : unit(random)};
      const double t = i % 5 == 0 ? 1 : unit(random);
      const double off = std::ldexp(unit(random), -45 - i % 12);
      check(scaled(a.x, a.y), scaled(b.x, b.y),
            scaled(a.x + t * (b.x - a.x), a.y + t * (b.y - a.y) + off));
    }
  }
}

void expect_never_wrong(const std::function<std::optional<Sign>(XY, XY, XY, XY)>& stage) {
  int answered = 0;
  int declined = 0;
  for_near_collinear_points([&](XY a, XY b, XY p) {
    const auto sign = stage(a, b, a, p);
    ++(sign ? answered : declined);
    EXPECT_EQ(sign.value_or(true_turn(a, b, a, p)), true_turn(a, b, a, p));
  });
  EXPECT_GT(answered, 1000);
  EXPECT_GT(declined, 1000);
}

TEST(Turn, TheFilterIsNeverWrong) { expect_never_wrong(filtered_turn); }

TEST(Turn, TheCommonCasesAreNeverWrong) { expect_never_wrong(common_turn); }

TEST(Turn, BallsAreNeverWrong) {
  expect_never_wrong([](XY a, XY b, XY c, XY d) {
    using N = Ball;
    return ((N(b.x) - N(a.x)) * (N(d.y) - N(c.y)) - (N(b.y) - N(a.y)) * (N(d.x) - N(c.x))).sign();
  });
}

TEST(Turn, IsExactAtEveryMagnitude) {
  for_near_collinear_points(
      [](XY a, XY b, XY p) { EXPECT_EQ(orientation(a, b, p), true_turn(a, b, a, p)); });
}

TEST(Turn, SharedVerticesAndAxesNeedNoBigNumbers) {
  EXPECT_EQ(common_turn({0.1, 0.2}, {7.3, 9.1}, {0.1, 0.2}, {7.3, 9.1}), Sign::zero);
  EXPECT_EQ(common_turn({0.1, 0.2}, {0.1, 9.1}, {0.1, 0.2}, {0.1, 1e300}), Sign::zero);
  EXPECT_EQ(common_turn({0, 0}, {3, 3}, {0, 0}, {5, 5}), Sign::zero);
}

TEST(Quotient, RoundsAsTheProcessorDivides) {
  int settled_by_balls = 0;
  for_near_collinear_points([&](XY a, XY b, XY /*p*/) {
    for (const double divisor : {b.x, 3.0, 0x1p40}) {
      if (divisor == 0) continue;
      const Rounded exact = round_quotient(Exact(a.x), Exact(divisor));
      ASSERT_EQ(exact.value, a.x / divisor);
      EXPECT_EQ(exact.exact, mpq_class(exact.value) * divisor == a.x);
      if (const auto quick = round_quotient(Ball(a.x), Ball(divisor))) {
        ++settled_by_balls;
        EXPECT_EQ(quick->value, exact.value);
        EXPECT_FALSE(exact.exact);
      }
    }
  });
  EXPECT_GT(settled_by_balls, 10000);
}

TEST(Quotient, RoundsTiesToEven) {
  EXPECT_EQ(round_quotient(Exact(1) + Exact(0x1p-53), Exact(1)).value, 1);
  EXPECT_EQ(round_quotient(Exact(1) + Exact(0x3p-53), Exact(1)).value, 1 + 0x1p-51);
  EXPECT_EQ(round_quotient(Exact(0x3p-1074), Exact(2)).value, 0x2p-1074);
}

TEST(Crossing, IsCorrectlyRounded) {
  for_near_collinear_points([](XY a, XY b, XY p) {
    Plane::Curve first{a, b};
    Plane::Curve second{{p.x, a.y}, {a.x, p.y}};
    const Sign sign = turn(a, b, second.from, second.to);
    if (sign == Sign::zero) return;
    if (sign == Sign::negative) std::swap(first, second);
    const Plane::Point ours = Plane::intersection(first, second);
    const auto truth = exactly(
        Plane::Point{{}, new Plane::Crossing{detail::Shared<Plane::Crossing>(), first, second}});
    if (!std::isfinite(ours.nearest.x + ours.nearest.y)) return;  // The lines meet out of range.
    for (const auto& [value, exact] :
         {std::pair(ours.nearest.x, truth.x), {ours.nearest.y, truth.y}}) {
      for (const double toward : {-HUGE_VAL, HUGE_VAL}) {
        EXPECT_LE(abs(exact - value), abs(exact - std::nextafter(value, toward)));
      }
    }
    EXPECT_EQ(Plane::is_representable(ours),
              truth.x == ours.nearest.x && truth.y == ours.nearest.y);
  });
}

}  // namespace
}  // namespace acetate::detail
