#include "acetate/detail/planning/cell_grid.hpp"

namespace acetate::detail {

GridAxis::GridAxis(std::vector<double> sample, std::size_t count) {
  std::ranges::sort(sample);
  count = std::min(count, sample.size());
  for (std::size_t i = 0; i < count; ++i)
    lines_.push_back(sample[i * (sample.size() - 1) / std::max<std::size_t>(count - 1, 1)]);
  lines_.erase(std::unique(lines_.begin(), lines_.end()), lines_.end());
}

CellGrid CellGrid::over(std::span<const XY> points, std::size_t lines) {
  std::vector<double> xs;
  std::vector<double> ys;
  // Fibonacci hashing spreads the sample without falling in step with the rings.
  for (std::uint64_t i = 0; i < std::min(points.size(), 8 * lines); ++i) {
    const XY p =
        points[points.size() <= 8 * lines ? i
                                          : (i * 0x9E3779B97F4A7C15 >> 32) * points.size() >> 32];
    xs.push_back(p.x);
    ys.push_back(p.y);
  }
  return {{std::move(xs), lines}, {std::move(ys), lines}};
}

CellGrid CellGrid::over(std::span<const Bounds> boxes, std::size_t lines) {
  std::vector<XY> corners;
  for (std::size_t i = 0; i < boxes.size(); i += boxes.size() / (4 * lines) + 1) {
    if (is_empty(boxes[i])) continue;
    corners.push_back({boxes[i].low[0], boxes[i].low[1]});
    corners.push_back({boxes[i].high[0], boxes[i].high[1]});
  }
  return over(corners, lines);
}

void CellSums::accumulate() {
  const std::size_t stride = range_.width() + 2;
  for (std::size_t row = stride; row < values_.size(); row += stride) {
    int running = 0;
    for (std::size_t i = row; i < row + stride; ++i)
      values_[i] = (running += values_[i]) + values_[i - stride];
  }
}

}  // namespace acetate::detail
