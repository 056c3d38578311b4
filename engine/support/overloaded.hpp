#pragma once

namespace acetate::detail {

/// Several callables as the overloads of one.
template <class... Cases>
struct Overloaded : Cases... {
  using Cases::operator()...;
};

template <class... Cases>
Overloaded(Cases...) -> Overloaded<Cases...>;

}  // namespace acetate::detail
