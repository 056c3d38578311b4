// Finds isolated segments with a uniform grid, as the broad phase of collision detection does.
//
// Every edge and point marks its layer in all the cells that it may pass through. A segment is
// isolated if the cells under its bounding box bear no other layer's mark. The mapping from
// coordinates to cells is monotone even with rounding, so two segments that meet always share a
// cell. The grid has about four cells for each vertex of the paths, up to 2^24, and the cost is
// linear in the number of cells marked and tested.

#include "acetate/detail/overlay/isolated_segments.hpp"

#include <atomic>
#include <cmath>

#include "acetate/detail/support/box_tree.hpp"
#include "acetate/detail/support/parallel.hpp"

namespace acetate::detail {
namespace {

/// Records which layers pass through each cell of a grid. The first seven layers have a bit each.
/// All later layers share the eighth bit, so they cannot tell their own marks from each other's.
class Occupancy {
 public:
  Occupancy(const Bounds& extent, std::size_t segments) : low_{extent.low[0], extent.low[1]} {
    const XY size{extent.high[0] - low_.x, extent.high[1] - low_.y};
    const double cells = std::min(4.0 * static_cast<double>(segments), 0x1p24);
    scale_ = std::min(std::sqrt(cells / size.x / size.y), cells / std::max(size.x, size.y));
    if (!std::isnormal(scale_)) return;
    columns_ = static_cast<long>(size.x * scale_) + 1;
    rows_ = static_cast<long>(size.y * scale_) + 1;
    resize_in_parallel(layers_, static_cast<std::size_t>(columns_ * rows_));
    std::ranges::fill(layers_, 0);
  }

  /// False if the extent is too small or too large to lay a grid over.
  explicit operator bool() const { return !layers_.empty(); }

  void mark(XY a, XY b, std::size_t layer) { mark(a, b, bit(layer), 0); }

  /// Whether a segment of `layer` is certain to touch no other layer.
  [[nodiscard]] bool is_clear(XY a, XY b, std::size_t layer) const {
    const Window window = window_of(a, b, 0);
    if (window.size() > most_cells) return false;
    unsigned seen = 0;
    for_each_cell(window, [&](std::size_t cell) { seen |= layers_[cell]; });
    return (seen & ~(bit(layer) & 0x7FU)) == 0;
  }

 private:
  static constexpr long most_cells = 64;

  /// A rectangle of cells, with all four bounds included.
  struct Window {
    long west;
    long east;
    long south;
    long north;

    [[nodiscard]] long size() const {
      return std::max(0L, east - west + 1) * std::max(0L, north - south + 1);
    }
  };

  static std::uint8_t bit(std::size_t layer) {
    return static_cast<std::uint8_t>(1U << std::min<std::size_t>(layer, 7));
  }

  /// The cells under the bounding box of two points, widened by `margin`.
  [[nodiscard]] Window window_of(XY a, XY b, double margin) const {
    const auto cell = [&](double offset, long count) {
      return static_cast<long>(
                 std::clamp(offset * scale_ + 1, 0.0, static_cast<double>(count + 1))) -
             1;
    };
    return {std::max(0L, cell(std::min(a.x, b.x) - margin - low_.x, columns_)),
            std::min(columns_ - 1, cell(std::max(a.x, b.x) + margin - low_.x, columns_)),
            std::max(0L, cell(std::min(a.y, b.y) - margin - low_.y, rows_)),
            std::min(rows_ - 1, cell(std::max(a.y, b.y) + margin - low_.y, rows_))};
  }

  template <class Visit>
  void for_each_cell(const Window& window, Visit visit) const {
    for (long row = window.south; row <= window.north; ++row) {
      for (long column = window.west; column <= window.east; ++column)
        visit(static_cast<std::size_t>(row * columns_ + column));
    }
  }

  /// Marks the cells of a segment. A long diagonal segment is bisected, so that it does not mark
  /// its whole bounding box. `margin` bounds how far rounding has put the ends from the true
  /// segment.
  void mark(XY a, XY b, std::uint8_t mask, double margin) {
    const Window window = window_of(a, b, margin);
    if (window.size() > most_cells &&
        std::min(std::abs(b.x - a.x), std::abs(b.y - a.y)) > 4 * margin + 4 / scale_) {
      const XY middle{a.x / 2 + b.x / 2, a.y / 2 + b.y / 2};
      margin += 0x1p-52 * std::max(std::abs(middle.x), std::abs(middle.y)) + 0x1p-1022;
      mark(a, middle, mask, margin);
      return mark(middle, b, mask, margin);
    }
    for_each_cell(window, [&](std::size_t cell) {
      const std::atomic_ref present(layers_[cell]);
      if ((present.load(std::memory_order_relaxed) & mask) == 0)
        present.fetch_or(mask, std::memory_order_relaxed);
    });
  }

  XY low_;
  double scale_ = 0;
  long columns_ = 0;
  long rows_ = 0;
  Array<std::uint8_t> layers_;
};

bool has_lines(const Shapes& layer) { return layer.paths().has_lines(); }

}  // namespace

Array<std::uint8_t> find_isolated_segments(std::span<const Shapes> layers) {
  Bounds extent;
  std::size_t vertex_count = 0;
  for (const Shapes& layer : layers) {
    vertex_count += layer.paths().items.size();
    if (!has_lines(layer)) continue;
    for (const XY p : layer.paths().items) extent.add({{p.x, p.y, 0}, {p.x, p.y, 0}});
  }
  const auto line_layers = std::ranges::count_if(layers, has_lines);
  if (line_layers == 0) return {};
  Occupancy occupancy(extent, vertex_count);
  if (!occupancy) return {};

  for (std::size_t i = 0; i < layers.size(); ++i) {
    // Only lines are tested, so the marks of the only layer with lines would never matter.
    if (line_layers == 1 && has_lines(layers[i])) continue;
    const auto mark_all = [&](const Strings& strings, bool closed) {
      const auto mark_string = [&](Index s) {
        const std::span<const XY> points = strings[s];
        for (std::size_t k = 0; k < points.size(); ++k)
          occupancy.mark(points[k], points[k + 1 < points.size() ? k + 1 : closed ? 0 : k], i);
      };
      parallel_for(strings.size(), mark_string, 256);
    };
    mark_all(layers[i].rings(), true);
    mark_all(layers[i].paths(), false);
  }

  Array<std::uint8_t> isolated(vertex_count, 0);
  std::size_t first = 0;
  for (std::size_t i = 0; i < layers.size(); ++i) {
    const Paths& paths = layers[i].paths();
    const auto test_path = [&](Index path) {
      for (Index k = paths.starts[path]; k + 1 < paths.starts[path + 1]; ++k)
        isolated[first + k] = occupancy.is_clear(paths.items[k], paths.items[k + 1], i) ? 1 : 0;
    };
    parallel_for(paths.size(), test_path, 1024);
    first += paths.items.size();
  }
  return isolated;
}

}  // namespace acetate::detail
