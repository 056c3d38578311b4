#include "acetate/detail/sweep/status.hpp"

namespace acetate::detail {

Index Status::insert_above(Index lower) {
  if (free_.empty()) {
    free_.push_back(static_cast<Index>(nodes_.size()));
    nodes_.emplace_back();
  }
  const Index entry = free_.back();
  free_.pop_back();

  // Of two neighbours, either the lower has no upper child or the upper has no lower child.
  const Index upper = above(lower);
  const bool under_lower = nodes_[lower].child[up] == end;
  const Index parent = under_lower ? lower : upper;
  random_ = random_ * 1664525 + 1013904223;
  nodes_[entry] = {{lower, upper}, {end, end}, parent, random_};
  nodes_[parent].child[under_lower ? up : down] = entry;
  nodes_[lower].neighbour[up] = entry;
  nodes_[upper].neighbour[down] = entry;
  while (nodes_[entry].priority > nodes_[nodes_[entry].parent].priority) rotate_up(entry);
  return entry;
}

void Status::erase(Index entry) {
  const Node& node = nodes_[entry];
  while (node.child[down] != end && node.child[up] != end) {
    const bool lower_wins = nodes_[node.child[down]].priority > nodes_[node.child[up]].priority;
    rotate_up(node.child[lower_wins ? down : up]);
  }
  const Index only_child = node.child[node.child[down] != end ? down : up];
  link_to(entry) = only_child;
  nodes_[only_child].parent = node.parent;  // Harmless for `end`, whose parent is never read.
  nodes_[below(entry)].neighbour[up] = above(entry);
  nodes_[above(entry)].neighbour[down] = below(entry);
  free_.push_back(entry);
}

Index& Status::link_to(Index entry) {
  auto& children = nodes_[nodes_[entry].parent].child;
  return children[children[up] == entry ? up : down];
}

void Status::rotate_up(Index entry) {
  const Index parent = nodes_[entry].parent;
  const std::size_t side = nodes_[parent].child[up] == entry ? up : down;
  const Index inner = nodes_[entry].child[1 - side];
  link_to(parent) = entry;
  nodes_[entry].parent = nodes_[parent].parent;
  nodes_[entry].child[1 - side] = parent;
  nodes_[parent].parent = entry;
  nodes_[parent].child[side] = inner;
  nodes_[inner].parent = parent;
}

}  // namespace acetate::detail
