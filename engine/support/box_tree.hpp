#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <span>

#include "acetate/detail/support/array.hpp"

namespace acetate::detail {

/// A point in three dimensions. A point of the plane has a third coordinate of zero.
using Place = std::array<double, 3>;

/// A closed, axis-aligned bounding box. The default box is empty.
struct Bounds {
  Place low = {HUGE_VAL, HUGE_VAL, HUGE_VAL};
  Place high = {-HUGE_VAL, -HUGE_VAL, -HUGE_VAL};

  static Bounds of(const Place& a, const Place& b) {
    Bounds bounds{a, a};
    bounds.add({b, b});
    return bounds;
  }

  void add(const Bounds& other) {
    for (std::size_t axis = 0; axis < 3; ++axis) {
      low[axis] = std::min(low[axis], other.low[axis]);
      high[axis] = std::max(high[axis], other.high[axis]);
    }
  }

  [[nodiscard]] Bounds grown(const Place& by) const {
    return {{low[0] - by[0], low[1] - by[1], low[2] - by[2]},
            {high[0] + by[0], high[1] + by[1], high[2] + by[2]}};
  }

  [[nodiscard]] bool meets(const Bounds& other) const {
    return low[0] <= other.high[0] && other.low[0] <= high[0] && low[1] <= other.high[1] &&
           other.low[1] <= high[1] && low[2] <= other.high[2] && other.low[2] <= high[2];
  }
};

/// A static bounding volume hierarchy. Unlike Boost's R-tree it lets a search prune by any test,
/// such as nearness to a long diagonal edge.
class BoxTree {
 public:
  BoxTree() = default;
  explicit BoxTree(std::span<const Bounds> boxes);

  /// Calls `visit(i)` for every box `i` that passes `test`, and for the other boxes in the same
  /// leaves, so `visit` must test again. If a box passes `test`, every box that contains it must
  /// pass too.
  template <class Test, class Visit>
  void search(const Test& test, const Visit& visit) const {
    if (!order_.empty()) search(1, order_, test, visit);
  }

 private:
  static constexpr std::size_t leaf_size = 8;

  struct Entry;
  void build(std::size_t node, std::span<Entry> entries, std::span<const Bounds> boxes);

  template <class Test, class Visit>
  void search(std::size_t node, std::span<const Index> entries, const Test& test,
              const Visit& visit) const {
    if (!test(nodes_[node])) return;
    if (entries.size() <= leaf_size) {
      for (const Index i : entries) visit(i);
      return;
    }
    search(2 * node, entries.first(entries.size() / 2), test, visit);
    search(2 * node + 1, entries.subspan(entries.size() / 2), test, visit);
  }

  Array<Index> order_;   ///< The numbers of the boxes, leaf after leaf.
  Array<Bounds> nodes_;  ///< Node 1 is the root, and node n has the children 2n and 2n + 1.
};

}  // namespace acetate::detail
