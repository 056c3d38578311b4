#pragma once

#include <algorithm>
#include <numeric>

#include "acetate/detail/support/lists.hpp"

namespace acetate::detail {

/// A division of the numbers 0 to n - 1 into sets, which are numbered in the order of their
/// smallest members.
struct Partition {
  Array<Index> set_of;    ///< The set of each member.
  Array<Index> smallest;  ///< The smallest member of each set.
};

/// Lists the members of each set, in ascending order.
inline Lists<Index> members_of(const Partition& partition) {
  return group<Index>(partition.smallest.size(), [&](auto emit) {
    for (Index member = 0; member < partition.set_of.size(); ++member)
      emit(partition.set_of[member], member);
  });
}

/// Union-find with path halving, in amortised logarithmic time. The root of a set is always its
/// smallest member, so the result does not depend on the order of the joins.
class DisjointSets {
 public:
  explicit DisjointSets(std::size_t size) {
    resize_in_parallel(parent_, size);
    std::iota(parent_.begin(), parent_.end(), Index{0});
  }

  Index find(Index member) {
    while (parent_[member] != member) member = parent_[member] = parent_[parent_[member]];
    return member;
  }

  /// Unites the sets of `a` and `b`. Returns false if they were already the same set.
  bool join(Index a, Index b) {
    a = find(a);
    b = find(b);
    parent_[std::max(a, b)] = std::min(a, b);
    return a != b;
  }

  /// Numbers the sets from 0, reusing this object's memory.
  Partition number() && {
    Array<Index> smallest;
    for (Index member = 0; member < parent_.size(); ++member) {
      if (parent_[member] == member) {
        parent_[member] = static_cast<Index>(smallest.size());
        smallest.push_back(member);
      } else {
        parent_[member] = parent_[parent_[member]];  // A parent is smaller, so already numbered.
      }
    }
    return {std::move(parent_), std::move(smallest)};
  }

 private:
  Array<Index> parent_;
};

}  // namespace acetate::detail
