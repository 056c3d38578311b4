#pragma once

#include <algorithm>
#include <numeric>

#include "acetate/detail/support/lists.hpp"

namespace acetate::detail {

/// A numbering of sets in the order of their smallest members.
struct Partition {
  Array<Index> set_of;
  Array<Index> smallest;
};

inline Lists<Index> members_of(const Partition& partition) {
  return group<Index>(partition.smallest.size(), [&](auto emit) {
    for (Index member = 0; member < partition.set_of.size(); ++member)
      emit(partition.set_of[member], member);
  });
}

/// Union-find in which each set is named by its smallest member, so that the outcome does not
/// depend on the order of the joins.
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

  /// Returns false if the two were in one set already.
  bool join(Index a, Index b) {
    a = find(a);
    b = find(b);
    parent_[std::max(a, b)] = std::min(a, b);
    return a != b;
  }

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
