#include "acetate/detail/support/box_tree.hpp"

#include <bit>

#include "acetate/detail/support/parallel.hpp"

namespace acetate::detail {

struct BoxTree::Item {
  Place middle;
  Index box;
};

BoxTree::BoxTree(std::span<const Bounds> boxes)
    : nodes_(2 * std::bit_ceil(boxes.size() / leaf_size + 1)) {
  Array<Item> items(checked_count(boxes.size(), "boxes"));
  for (Index i = 0; i < items.size(); ++i) {
    items[i].box = i;
    for (std::size_t axis = 0; axis < 3; ++axis) {
      const double middle = boxes[i].low[axis] / 2 + boxes[i].high[axis] / 2;
      items[i].middle[axis] = std::isfinite(middle) ? middle : 0;
    }
  }
  build(1, items, boxes);
  order_.reserve(items.size());
  for (const Item& item : items) order_.push_back(item.box);
}

void BoxTree::build(std::size_t node, std::span<Item> items, std::span<const Bounds> boxes) {
  if (items.size() <= leaf_size) {
    for (const Item& item : items) nodes_[node].add(boxes[item.box]);
    return;
  }
  Bounds spread;
  for (std::size_t i = 0; i < items.size(); i += items.size() / 32 + 1)
    spread.add({items[i].middle, items[i].middle});
  const std::size_t axis = std::ranges::max(
      {0U, 1U, 2U}, {}, [&](std::size_t a) { return spread.high[a] - spread.low[a]; });
  const std::size_t half = items.size() / 2;
  std::nth_element(
      items.begin(), items.begin() + static_cast<std::ptrdiff_t>(half), items.end(),
      [axis](const Item& a, const Item& b) { return a.middle[axis] < b.middle[axis]; });
  const auto build_child = [&](Index side) {
    build(2 * node + side, side == 0 ? items.first(half) : items.subspan(half), boxes);
  };
  if (items.size() > block_size) {
    parallel_tasks(2, build_child);
  } else {
    for (const Index side : {0U, 1U}) build_child(side);
  }
  nodes_[node] = nodes_[2 * node];
  nodes_[node].add(nodes_[2 * node + 1]);
}

}  // namespace acetate::detail
