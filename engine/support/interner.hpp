#pragma once

#include <algorithm>

#include "acetate/engine/support/lists.hpp"

namespace acetate::detail {

/// Numbers distinct lists of indices in the order in which they are first seen.
class Interner {
 public:
  Index number(std::span<const Index> list) {
    if (std::size_t{2} * lists_.size() >= slots_.size()) grow();
    const Index hash = hash_of(list);
    for (std::size_t at = hash;; ++at) {
      Slot& slot = slots_[at & (slots_.size() - 1)];
      if (slot.list == no_index) slot = {hash, lists_.add(list)};
      if (slot.hash == hash && std::ranges::equal(lists_[slot.list], list)) return slot.list;
    }
  }

  Lists<Index> lists() && { return std::move(lists_); }

 private:
  struct Slot {
    Index hash;
    Index list;
  };

  static Index hash_of(std::span<const Index> list) {
    std::uint64_t hash = 1;
    for (const Index item : list) hash = (hash ^ (hash >> 32) ^ item) * 0x9E3779B97F4A7C15;
    return static_cast<Index>(hash >> 32);
  }

  void grow() {
    Array<Slot> larger(std::max<std::size_t>(64, 4 * slots_.size()), Slot{0, no_index});
    const std::size_t mask = larger.size() - 1;
    for (const Slot& slot : slots_) {
      if (slot.list == no_index) continue;
      std::size_t at = slot.hash;
      while (larger[at & mask].list != no_index) ++at;
      larger[at & mask] = slot;
    }
    slots_ = std::move(larger);
  }

  Lists<Index> lists_;
  Array<Slot> slots_;
};

}  // namespace acetate::detail
