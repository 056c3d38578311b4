#pragma once

namespace acetate {

/// The answer of every predicate. For a comparison of `a` with `b`, it is the sign of `a - b`.
enum class Sign : signed char { negative = -1, zero = 0, positive = 1 };

constexpr Sign operator-(Sign sign) { return static_cast<Sign>(-static_cast<int>(sign)); }

constexpr Sign operator*(Sign a, Sign b) {
  return static_cast<Sign>(static_cast<int>(a) * static_cast<int>(b));
}

/// The sign of `a - b`, found by comparing, so that nothing can overflow.
template <class T>
constexpr Sign sign_of_difference(const T& a, const T& b) {
  return static_cast<Sign>(static_cast<int>(a > b) - static_cast<int>(a < b));
}

}  // namespace acetate
