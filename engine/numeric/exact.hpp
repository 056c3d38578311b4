#pragma once

// Exact arithmetic on dyadic numbers, with GMP: the last stage of the predicates. Every finite
// double is an integer times a power of two, and so are sums and products of doubles, so a
// polynomial can be evaluated with no error and no fractions. Each operation allocates, and its
// cost grows with the spread of the exponents, so callers try `Ball` first.

#include <gmpxx.h>

#include "acetate/detail/numeric/ball.hpp"

namespace acetate::detail {

/// An integer of any size times a power of two.
class Exact {
 public:
  explicit Exact(double value);

  friend Exact operator-(const Exact& a) { return {-a.mantissa_, a.exponent_}; }
  friend Exact operator+(const Exact& a, const Exact& b);
  friend Exact operator-(const Exact& a, const Exact& b) { return a + -b; }
  friend Exact operator*(const Exact& a, const Exact& b) {
    return {a.mantissa_ * b.mantissa_, a.exponent_ + b.exponent_};
  }

  [[nodiscard]] Sign sign() const { return static_cast<Sign>(sgn(mantissa_)); }

  /// The double nearest to the quotient, ties to even. The denominator must not be zero.
  friend Rounded round_quotient(const Exact& numerator, const Exact& denominator);

  /// A lower and an upper bound on the square root, with a precision of at least `wanted` bits. The
  /// bounds are equal if they are the exact root.
  friend std::pair<Exact, Exact> root_bounds(const Exact& square, long wanted);

 private:
  Exact(mpz_class mantissa, long exponent) : mantissa_(std::move(mantissa)), exponent_(exponent) {}

  mpz_class mantissa_;
  long exponent_ = 0;
};

/// The exact sign of a polynomial in doubles, evaluated with `Ball` and, if need be, with `Exact`.
/// Write the polynomial once for both types, as in `[&]<class N> { return N(a) * N(b); }`.
template <class Polynomial>
Sign exact_sign(Polynomial polynomial) {
  if (const auto sign = polynomial.template operator()<Ball>().sign()) return *sign;
  return polynomial.template operator()<Exact>().sign();
}

}  // namespace acetate::detail
