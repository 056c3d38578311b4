#pragma once

// Ready-made merge functors: the rules of the command line's --merge, for any type of value.
//
// A rule can be called with two values, as `overlay` does. Through `of`, it can also reduce the
// values of all the features that cover a face:
//
//     auto wettest = overlay(spring, autumn, merge::max);
//
//     auto size_of = [&](FeatureId id) { return size[id.feature]; };
//     auto people = arrange<Plane>(camps).transform(merge::sum.of(size_of));
//
// An empty `std::optional` is a NULL. Rules skip NULLs, and return NULL if no other value is left.

#include <algorithm>
#include <functional>
#include <numeric>
#include <optional>
#include <vector>

namespace acetate::merge {

/// Makes a merge functor from a function that reduces a vector of values. The function is never
/// given an empty vector.
template <class Reduce>
class Rule {
 public:
  constexpr explicit Rule(Reduce reduce) : reduce_(std::move(reduce)) {}

  template <class T>
  auto operator()(const T& a, const T& b) const {
    return of(std::identity())(std::initializer_list<T>{a, b});
  }

  /// A functor that applies the rule to `value_of(item)` for the items of a range, in order.
  template <class ValueOf>
  [[nodiscard]] auto of(ValueOf value_of) const {
    return [reduce = reduce_, value_of](const auto& items) {
      using Maybe = decltype(std::optional(std::invoke(value_of, *items.begin())));
      std::vector<typename Maybe::value_type> values;
      for (const auto& item : items) {
        if (Maybe value = std::invoke(value_of, item)) values.push_back(std::move(*value));
      }
      return values.empty() ? std::nullopt : std::optional(reduce(values));
    };
  }

 private:
  Reduce reduce_;
};

inline constexpr Rule first([](const auto& all) { return all.front(); });
inline constexpr Rule last([](const auto& all) { return all.back(); });
inline constexpr Rule min([](const auto& all) {
  return *std::min_element(all.begin(), all.end());
});
inline constexpr Rule max([](const auto& all) {
  return *std::max_element(all.begin(), all.end());
});
inline constexpr Rule list([](const auto& all) { return all; });

inline constexpr Rule sum([](const auto& all) {
  return std::accumulate(all.begin() + 1, all.end(), all.front());
});

inline constexpr Rule mean([](const auto& all) {
  return std::accumulate(all.begin() + 1, all.end(), all.front() * 1.0) /
         static_cast<double>(all.size());
});

/// A rule that picks the value with the highest `priority(value)`. On a tie the first value wins.
template <class Priority>
constexpr auto by_priority(Priority priority) {
  return Rule([priority](const auto& all) { return *std::ranges::max_element(all, {}, priority); });
}

}  // namespace acetate::merge
