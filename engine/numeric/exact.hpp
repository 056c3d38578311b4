#pragma once

#include <gmpxx.h>

#include "acetate/detail/numeric/ball.hpp"

namespace acetate::detail {

/// The last stage of the predicates: an integer of any size times a power of two. Sums and products
/// of finite doubles are represented without error.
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

  /// Bounds on the square root that agree in so many bits. They are equal if it is exact.
  friend std::pair<Exact, Exact> root_bounds(const Exact& square, long wanted);

 private:
  Exact(mpz_class mantissa, long exponent) : mantissa_(std::move(mantissa)), exponent_(exponent) {}

  mpz_class mantissa_;
  long exponent_ = 0;
};

/// The sign of a polynomial in doubles, written once as `[&]<class N> { return N(a) * N(b); }`.
template <class Polynomial>
Sign exact_sign(Polynomial polynomial) {
  if (const auto sign = polynomial.template operator()<Ball>().sign()) return *sign;
  return polynomial.template operator()<Exact>().sign();
}

}  // namespace acetate::detail
