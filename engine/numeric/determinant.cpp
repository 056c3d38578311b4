#include "acetate/detail/numeric/determinant.hpp"

#include "acetate/detail/numeric/exact.hpp"

namespace acetate::detail {
namespace {

/// The exact value of (a - b) (c - d), or nothing if a difference is inexact in doubles or the
/// product may overflow or underflow.
std::optional<DoubleDouble> product_of_differences(double a, double b, double c, double d) {
  const DoubleDouble first = two_sum(a, -b);
  const DoubleDouble second = two_sum(c, -d);
  const DoubleDouble product = two_product(first.high, second.high);
  if (first.low == 0 && second.low == 0 && std::isfinite(product.high) &&
      std::abs(product.high) >= underflow_margin) {
    return product;
  }
  return std::nullopt;
}

}  // namespace

std::optional<Sign> common_turn(XY a, XY b, XY c, XY d) {
  if (a == c && b == d) return Sign::zero;
  const Sign left_sign = sign_of_difference(b.x, a.x) * sign_of_difference(d.y, c.y);
  const Sign right_sign = sign_of_difference(b.y, a.y) * sign_of_difference(d.x, c.x);
  if (left_sign != right_sign || left_sign == Sign::zero) {
    return sign_of_difference(left_sign, right_sign);
  }
  const auto left = product_of_differences(b.x, a.x, d.y, c.y);
  const auto right = product_of_differences(b.y, a.y, d.x, c.x);
  if (!left || !right) return std::nullopt;
  return left->high != right->high ? sign_of_difference(left->high, right->high)
                                   : sign_of_difference(left->low, right->low);
}

Sign exact_turn(const XY& a, const XY& b, const XY& c, const XY& d) {
  if (const auto sign = common_turn(a, b, c, d)) return *sign;
  return exact_sign([&]<class N> {
    return (N(b.x) - N(a.x)) * (N(d.y) - N(c.y)) - (N(b.y) - N(a.y)) * (N(d.x) - N(c.x));
  });
}

}  // namespace acetate::detail
