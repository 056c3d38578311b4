#pragma once

// Exact signs and rounding for numbers of the form a + b sqrt(c), which arise where circles meet.
//
// No root is taken to find a sign. If the two terms agree in sign, that is the answer. Otherwise
// the term with the larger square wins, so the sign of a^2 - b^2 c decides. This doubles the degree
// of the polynomial for each root that is removed.

#include "acetate/detail/numeric/exact.hpp"

namespace acetate::detail {

/// The sign of a + b sqrt(c), for c >= 0.
template <class N>
Sign sign_with_root(const N& a, const N& b, const N& c) {
  const Sign of_a = a.sign();
  const Sign of_root = b.sign() * c.sign();
  if (of_a == Sign::zero) return of_root;
  if (of_root == Sign::zero || of_root == of_a) return of_a;
  return of_a * (a * a - b * b * c).sign();
}

/// The number a + b sqrt(c). The operands of an operator must share the same `c`, which must
/// outlive them.
template <class N>
struct WithRoot {
  N a;
  N b;
  const N* c;

  friend WithRoot operator+(const WithRoot& p, const WithRoot& q) {
    return {p.a + q.a, p.b + q.b, p.c};
  }
  friend WithRoot operator-(const WithRoot& p, const WithRoot& q) {
    return {p.a - q.a, p.b - q.b, p.c};
  }
  friend WithRoot operator*(const WithRoot& p, const WithRoot& q) {
    return {p.a * q.a + p.b * q.b * *p.c, p.a * q.b + p.b * q.a, p.c};
  }
  friend WithRoot operator+(const WithRoot& p, const N& n) { return {p.a + n, p.b, p.c}; }
  friend WithRoot operator-(const WithRoot& p, const N& n) { return {p.a - n, p.b, p.c}; }
  friend WithRoot operator*(const WithRoot& p, const N& n) { return {p.a * n, p.b * n, p.c}; }

  [[nodiscard]] Sign sign() const { return sign_with_root(a, b, *c); }
};

/// The double nearest to `number / denominator`. The root is bracketed ever more tightly until both
/// bounds round alike. That ends, because an irrational number is never halfway between two
/// doubles.
inline Rounded round_quotient(const WithRoot<Exact>& number, const Exact& denominator) {
  if (number.b.sign() == Sign::zero) return round_quotient(number.a, denominator);
  for (long bits = 96;; bits *= 2) {
    const auto [low, high] = root_bounds(*number.c, bits);
    const Rounded from = round_quotient(number.a + number.b * low, denominator);
    if ((high - low).sign() == Sign::zero) return from;
    if (from.value == round_quotient(number.a + number.b * high, denominator).value)
      return {from.value, false};
  }
}

}  // namespace acetate::detail
