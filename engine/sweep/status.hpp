#pragma once

#include <array>
#include <vector>

#include "acetate/detail/support/array.hpp"
#include "acetate/engine/numeric/sign.hpp"

namespace acetate::detail {

/// The status structure of the sweep: the entries on the sweep line, bottom to top. It is a treap
/// whose nodes are also a doubly linked list.
///
/// It holds no keys and compares nothing, because the caller says where each entry goes. Random
/// priorities, kept in heap order, balance the tree. Stepping to a neighbour takes constant time.
/// Inserting beside an entry and erasing an entry take constant expected time, and only `search` is
/// logarithmic.
class Status {
 public:
  /// A sentinel below the lowest entry and above the highest. Entries are numbered from 1, and
  /// their numbers are reused.
  static constexpr Index end = 0;

  [[nodiscard]] Index below(Index entry) const { return nodes_[entry].neighbour[down]; }
  [[nodiscard]] Index above(Index entry) const { return nodes_[entry].neighbour[up]; }

  /// One more than the highest number given to an entry so far.
  [[nodiscard]] std::size_t capacity() const { return nodes_.size(); }

  struct Place {
    Index entry;
    bool hit;
  };

  /// Finds an entry for which `side(entry)` is zero or, failing that, the highest for which it is
  /// positive.
  template <class Side>
  [[nodiscard]] Place search(Side side) const {
    Index lower = end;
    for (Index entry = nodes_[end].child[up]; entry != end;) {
      const Sign sign = side(entry);
      if (sign == Sign::zero) return {entry, true};
      if (sign == Sign::positive) lower = entry;
      entry = nodes_[entry].child[sign == Sign::positive ? up : down];
    }
    return {lower, false};
  }

  Index insert_above(Index lower);
  void erase(Index entry);

 private:
  static constexpr std::size_t down = 0;
  static constexpr std::size_t up = 1;

  struct Node {
    std::array<Index, 2> neighbour;
    std::array<Index, 2> child;
    Index parent;
    Index priority;
  };

  Index& link_to(Index entry);
  void rotate_up(Index entry);

  /// Node 0 is `end`. Its priority makes it the root for good, with the whole tree above it.
  std::vector<Node> nodes_ = {{{end, end}, {end, end}, end, no_index}};
  std::vector<Index> free_;
  Index random_ = 1;
};

}  // namespace acetate::detail
