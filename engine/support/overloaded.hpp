#pragma once

namespace acetate::detail {

/// Combines several callables into one overloaded callable, as `std::visit` needs.
template <class... Cases>
struct Overloaded : Cases... {
  using Cases::operator()...;
};

template <class... Cases>
Overloaded(Cases...) -> Overloaded<Cases...>;

}  // namespace acetate::detail
