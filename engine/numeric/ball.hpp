#pragma once

// Ball arithmetic on double-doubles: the middle stage of the predicates, for signs that plain
// doubles cannot decide. A number is held as a centre of about 106 bits and a radius. Every
// operation adds its own rounding error to the radius, so the true value always lies in the ball,
// and a ball that excludes zero has a certain sign. An operation costs a few dozen floating-point
// instructions and allocates nothing.
//
// Below, u = 2^-53 is the unit roundoff. Overflow turns some field into an infinity or a NaN, which
// fails every comparison, so that the caller goes on to exact arithmetic.

#include <bit>
#include <cmath>
#include <cstdint>
#include <optional>

#include "acetate/engine/numeric/sign.hpp"

/// Compiles a function that computes with balls a second time, for processors that have a fused
/// multiply-add instruction, and chooses between the two at run time. Their results are the same.
#if defined(__x86_64__) && !defined(__clang__) && !defined(__SANITIZE_THREAD__)
#define ACETATE_WITH_FMA [[gnu::target_clones("fma", "default"), gnu::flatten]]
#else
#define ACETATE_WITH_FMA
#endif

namespace acetate::detail {

/// The unevaluated sum of two doubles, with |low| <= u |high|.
struct DoubleDouble {
  double high;
  double low;
};

/// Knuth's error-free sum.
inline DoubleDouble two_sum(double a, double b) {
  const double sum = a + b;
  const double from_b = sum - a;
  return {sum, (a - (sum - from_b)) + (b - from_b)};
}

/// The error-free product, provided that its magnitude is at least `underflow_margin`.
inline DoubleDouble two_product(double a, double b) {
  const double product = a * b;
  return {product, std::fma(a, b, -product)};
}

/// A product of at least this size has all its 106 bits above the subnormal range. The margin also
/// exceeds all that one operation on balls can lose to underflow, which is a few times 2^-1074.
inline constexpr double underflow_margin = 0x1p-960;

/// The double nearest to a number, and whether it equals the number exactly.
struct Rounded {
  double value;
  bool exact;
};

/// A number known to lie within `radius` of `high + low`.
class Ball {
 public:
  explicit Ball(double value) : high_(value), low_(0), radius_(0) {}

  friend Ball operator-(const Ball& a) { return {{-a.high_, -a.low_}, a.radius_}; }

  friend Ball operator+(const Ball& a, const Ball& b) {
    const DoubleDouble sum = two_sum(a.high_, b.high_);
    // The two roundings in the tail each lose at most u times the sum of its terms' magnitudes,
    // and nothing at all when both operands are plain doubles.
    const double lows = std::abs(a.low_) + std::abs(b.low_);
    const double lost = lows == 0 ? 0 : 0x1p-51 * (lows + std::abs(sum.low)) + underflow_margin;
    return {two_sum(sum.high, sum.low + (a.low_ + b.low_)),
            (a.radius_ + b.radius_ + lost) * inflation};
  }

  friend Ball operator-(const Ball& a, const Ball& b) { return a + -b; }

  friend Ball operator*(const Ball& a, const Ball& b) {
    const DoubleDouble product = two_product(a.high_, b.high_);
    const double tail = product.low + (a.high_ * b.low_ + a.low_ * b.high_);
    // In units of u^2 |product|: 1 for dropping low * low, 1 + 1 for the cross products, 2 for
    // their sum and 3 for the last sum. That is 8, and 2^-102 is 16.
    const double lost = 0x1p-102 * std::abs(product.high) + underflow_margin;
    const double spread =
        std::abs(a.high_) * b.radius_ + std::abs(b.high_) * a.radius_ + a.radius_ * b.radius_;
    return {two_sum(product.high, tail), (spread + lost) * inflation};
  }

  /// The sign of the number, or nothing if the ball may contain zero.
  [[nodiscard]] std::optional<Sign> sign() const {
    if (std::abs(high_) > reach()) return sign_of_difference(high_, 0.0);
    return std::nullopt;
  }

  /// The double nearest to `numerator / denominator`. Returns nothing unless the balls prove both
  /// which double is nearest and that it differs from the exact quotient.
  friend std::optional<Rounded> round_quotient(const Ball& numerator, const Ball& denominator) {
    const double least = std::abs(denominator.high_) - denominator.reach();
    if (!(least > 0.5 * std::abs(denominator.high_))) return std::nullopt;
    const double first = numerator.high_ / denominator.high_;
    const Ball rest = numerator - denominator * Ball(first);
    const double second = rest.high_ / denominator.high_;
    // The true rest / denominator differs from `second` by the low parts and radii, which the
    // division ignored, and by one rounding.
    const double error_bound = ((rest.reach() + std::abs(second) * denominator.reach()) / least +
                                0x1p-52 * std::abs(second) + underflow_margin) *
                               inflation;
    const DoubleDouble quotient = two_sum(first, second);
    const double off = std::abs(quotient.low);
    if (off > error_bound && (off + error_bound) * inflation < 0.5 * gap_below(quotient.high)) {
      return Rounded{quotient.high, false};
    }
    return std::nullopt;
  }

 private:
  /// Every radius is multiplied by this factor. It covers the roundings made in computing the
  /// radius, fewer than ten, and the low parts that are ignored when taking magnitudes.
  static constexpr double inflation = 1 + 0x1p-48;

  Ball(DoubleDouble centre, double radius)
      : high_(centre.high), low_(centre.low), radius_(radius) {}

  /// An upper bound on the distance from `high_` to the number.
  [[nodiscard]] double reach() const { return (std::abs(low_) + radius_) * inflation; }

  /// The distance to the next double toward zero, which is the nearer neighbour.
  static double gap_below(double value) {
    const double size = std::abs(value);
    return size - std::bit_cast<double>(std::bit_cast<std::uint64_t>(size) - 1);
  }

  double high_;
  double low_;
  double radius_;
};

}  // namespace acetate::detail
