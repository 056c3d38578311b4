#include "acetate/io/reading/window.hpp"

#include <algorithm>

namespace acetate::io {

namespace {

/// Halves the boxes where their middles are farthest apart, so that sites that lie apart get boxes
/// of their own.
void gather(std::span<Box> boxes, int halvings, std::vector<Box>& window) {
  const auto middle = [](const Box& b) {
    return XY{b.west / 2 + b.east / 2, b.south / 2 + b.north / 2};
  };
  Box all;
  Box middles;
  for (const Box& box : boxes) {
    all.add(box);
    middles.add(middle(box));
  }
  const bool is_wide = middles.east - middles.west > middles.north - middles.south;
  const auto second = std::ranges::partition(boxes, [&, at = middle(middles)](const Box& box) {
    return is_wide ? middle(box).x < at.x : middle(box).y < at.y;
  });
  if (halvings == 0 || second.size() == boxes.size()) return window.push_back(all);
  gather(boxes.first(boxes.size() - second.size()), halvings - 1, window);
  gather(second, halvings - 1, window);
}

}  // namespace

std::vector<Box> window_round(const Shapes& layer) {
  std::vector<Box> boxes;
  const auto add = [&](std::span<const XY> points) {
    if (!points.empty()) boxes.emplace_back();
    for (const XY p : points) boxes.back().add(p);
  };
  for (detail::Index ring = 0; ring < layer.ring_count(); ++ring) add(layer.ring(ring));
  // A long line, such as a river, is followed a few segments at a time.
  constexpr std::size_t stretch = 8;
  for (detail::Index path = 0; path < layer.paths().size(); ++path) {
    const std::span<const XY> points = layer.paths()[path];
    for (std::size_t i = 0; i < points.size(); i += stretch)
      add(points.subspan(i, std::min(stretch + 1, points.size() - i)));
  }
  std::vector<Box> window;
  if (!boxes.empty()) gather(boxes, 6, window);
  return window;
}

std::vector<Box> window_in(const Crs& source, const ReadOptions& options) {
  return !source || source.is_equivalent(options.crs) ? options.window : std::vector<Box>();
}

}  // namespace acetate::io
