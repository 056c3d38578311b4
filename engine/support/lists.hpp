#pragma once

#include <numeric>
#include <span>

#include "acetate/detail/support/array.hpp"

namespace acetate::detail {

/// Many short lists in one array, in compressed sparse row form: list `i` runs from
/// `items[starts[i]]` to just before `items[starts[i + 1]]`.
template <class T>
struct Lists {
  Array<Index> starts = {0};
  Array<T> items;

  [[nodiscard]] Index size() const { return static_cast<Index>(starts.size() - 1); }

  std::span<const T> operator[](std::size_t list) const {
    return {items.data() + starts[list], items.data() + starts[list + 1]};
  }

  /// Ends a list, made of the items pushed since the previous list ended, and returns its number.
  Index close() {
    starts.push_back(checked_count(items.size(), "list entries"));
    return size() - 1;
  }

  Index add(std::span<const T> list) {
    items.insert(items.end(), list.begin(), list.end());
    return close();
  }

  void clear() {
    starts.resize(1);
    items.clear();
  }
};

/// Groups items by key with a stable counting sort. `produce(emit)` is run twice, and must both
/// times call `emit(key, item)` for the same items, with keys below `key_count`.
template <class T, class Produce>
Lists<T> group(std::size_t key_count, Produce produce) {
  Lists<T> lists;
  // Key k is counted at k + 2, so the prefix sum leaves the start of its list at k + 1. Filling
  // advances that entry to the end of the list, which is the start of list k + 1.
  reserve_in_parallel(lists.starts, key_count + 2);
  lists.starts.assign(key_count + 2, 0);
  produce([&](std::size_t key, const T&) { ++lists.starts[key + 2]; });
  std::partial_sum(lists.starts.begin(), lists.starts.end(), lists.starts.begin());
  resize_in_parallel(lists.items, lists.starts.back());
  produce([&](std::size_t key, const T& item) { lists.items[lists.starts[key + 1]++] = item; });
  lists.starts.pop_back();
  return lists;
}

/// An exclusive prefix sum: replaces each count by the sum of the counts before it, and returns the
/// total.
template <class Counts>
std::size_t counts_to_offsets(Counts& counts) {
  std::size_t total = 0;
  for (auto& count : counts) total += std::exchange(count, static_cast<Index>(total));
  return total;
}

}  // namespace acetate::detail
