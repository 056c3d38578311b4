#include "acetate/detail/numeric/exact.hpp"

#include <algorithm>
#include <limits>

namespace acetate::detail {
namespace {

constexpr long precision = std::numeric_limits<double>::digits;

/// The exponent of the smallest subnormal, 2^-1074.
constexpr long finest_exponent = std::numeric_limits<double>::min_exponent - precision;

long bit_length(const mpz_class& value) {
  return static_cast<long>(mpz_sizeinbase(value.get_mpz_t(), 2));
}

mp_bitcnt_t bits(long count) { return static_cast<mp_bitcnt_t>(count); }

}  // namespace

Exact::Exact(double value) {
  int exponent = 0;
  mantissa_ = std::ldexp(std::frexp(value, &exponent), precision);
  exponent_ = exponent - precision;
}

Exact operator+(const Exact& a, const Exact& b) {
  if (a.sign() == Sign::zero) return b;
  if (b.sign() == Sign::zero) return a;
  const Exact& fine = a.exponent_ < b.exponent_ ? a : b;
  const Exact& coarse = a.exponent_ < b.exponent_ ? b : a;
  return {(coarse.mantissa_ << bits(coarse.exponent_ - fine.exponent_)) + fine.mantissa_,
          fine.exponent_};
}

std::pair<Exact, Exact> root_bounds(const Exact& square, long wanted) {
  long shift = std::max(0L, 2 * wanted - bit_length(square.mantissa_));
  shift += (square.exponent_ - shift) & 1;
  const mpz_class scaled = square.mantissa_ << bits(shift);
  const mpz_class root = sqrt(scaled);
  const long exponent = (square.exponent_ - shift) / 2;
  return {{root, exponent}, {root * root == scaled ? root : root + 1, exponent}};
}

Rounded round_quotient(const Exact& numerator, const Exact& denominator) {
  if (numerator.sign() == Sign::zero) return {0.0, true};
  const mpz_class divisor = abs(denominator.mantissa_);
  // Scale so that the integer quotient has at least one bit beyond those that a double keeps.
  const long scale =
      std::max(0L, precision + 2 + bit_length(divisor) - bit_length(numerator.mantissa_));
  mpz_class quotient = abs(numerator.mantissa_) << bits(scale);
  mpz_class remainder;
  mpz_tdiv_qr(quotient.get_mpz_t(), remainder.get_mpz_t(), quotient.get_mpz_t(),
              divisor.get_mpz_t());
  const long exponent = numerator.exponent_ - denominator.exponent_ - scale;

  // Round to nearest, ties to even. A subnormal result keeps fewer than 53 bits.
  const long dropped = std::max(bit_length(quotient) - precision, finest_exponent - exponent);
  const bool half = mpz_tstbit(quotient.get_mpz_t(), bits(dropped - 1)) != 0;
  const bool sticky = remainder != 0 || mpz_scan1(quotient.get_mpz_t(), 0) < bits(dropped - 1);
  quotient >>= bits(dropped);
  if (half && (sticky || mpz_tstbit(quotient.get_mpz_t(), 0) != 0)) ++quotient;

  const double size = std::scalbln(quotient.get_d(), exponent + dropped);
  const bool negative = numerator.sign() != denominator.sign() && size != 0;
  return {negative ? -size : size, !half && !sticky && std::isfinite(size)};
}

}  // namespace acetate::detail
