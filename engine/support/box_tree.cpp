// Builds the tree from the top down, as a k-d tree is built: each node splits its boxes at the
// median of their centres, along the axis on which a sample of the centres is most spread out. That
// takes O(n log n) time. The halves are always equal, so a search can work out each node's range of
// boxes, and a node stores only its bounds. Those bounds contain every box below the node.

#include "acetate/detail/support/box_tree.hpp"

#include <bit>

#include "acetate/detail/support/parallel.hpp"

namespace acetate::detail {

struct BoxTree::Entry {
  Place middle;
  Index box;
};

BoxTree::BoxTree(std::span<const Bounds> boxes)
    : nodes_(2 * std::bit_ceil(boxes.size() / leaf_size + 1)) {
  Array<Entry> entries(checked_count(boxes.size(), "boxes"));
  for (Index i = 0; i < entries.size(); ++i) {
    entries[i].box = i;
    for (std::size_t axis = 0; axis < 3; ++axis) {
      const double middle = boxes[i].low[axis] / 2 + boxes[i].high[axis] / 2;
      entries[i].middle[axis] = std::isfinite(middle) ? middle : 0;
    }
  }
  build(1, entries, boxes);
  order_.reserve(entries.size());
  for (const Entry& entry : entries) order_.push_back(entry.box);
}

void BoxTree::build(std::size_t node, std::span<Entry> entries, std::span<const Bounds> boxes) {
  if (entries.size() <= leaf_size) {
    for (const Entry& entry : entries) nodes_[node].add(boxes[entry.box]);
    return;
  }
  Bounds spread;
  for (std::size_t i = 0; i < entries.size(); i += entries.size() / 32 + 1)
    spread.add({entries[i].middle, entries[i].middle});
  const std::size_t axis = std::ranges::max(
      {0U, 1U, 2U}, {}, [&](std::size_t a) { return spread.high[a] - spread.low[a]; });
  const std::size_t half = entries.size() / 2;
  std::nth_element(
      entries.begin(), entries.begin() + static_cast<std::ptrdiff_t>(half), entries.end(),
      [axis](const Entry& a, const Entry& b) { return a.middle[axis] < b.middle[axis]; });
  const auto build_child = [&](Index side) {
    build(2 * node + side, side == 0 ? entries.first(half) : entries.subspan(half), boxes);
  };
  if (entries.size() > block_size) {
    parallel_tasks(2, build_child);
  } else {
    for (const Index side : {0U, 1U}) build_child(side);
  }
  nodes_[node] = nodes_[2 * node];
  nodes_[node].add(nodes_[2 * node + 1]);
}

}  // namespace acetate::detail
