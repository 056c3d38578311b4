#include "acetate/detail/query/landmarks.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <ranges>

namespace acetate::detail {

Landmarks::Landmarks(std::vector<XY> sites)
    : splits_(std::bit_floor(std::max<std::size_t>(sites.size() / 2, 1))), points_(splits_.size()) {
  if (!sites.empty()) build(1, sites.begin(), sites.end());
}

void Landmarks::build(std::size_t node, std::vector<XY>::iterator first,
                      std::vector<XY>::iterator last) {
  const auto [west, east] = std::ranges::minmax(std::ranges::subrange(first, last), {}, &XY::x);
  const auto [south, north] = std::ranges::minmax(std::ranges::subrange(first, last), {}, &XY::y);
  if (node >= splits_.size()) {
    // The landmark avoids the middle and the diagonals of the leaf's box, where an edge between two
    // sites would run. A landmark inside a face stays valid through more edits.
    points_[node - splits_.size()] = {std::lerp(west.x, east.x, 0.38),
                                      std::lerp(south.y, north.y, 0.47)};
    return;
  }
  const bool in_x = east.x - west.x >= north.y - south.y;
  const auto middle = first + (last - first) / 2;
  std::ranges::nth_element(first, middle, last, {}, in_x ? &XY::x : &XY::y);
  splits_[node] = {in_x ? middle->x : middle->y, in_x};
  build(2 * node, first, middle);
  build(2 * node + 1, middle, last);
}

}  // namespace acetate::detail
