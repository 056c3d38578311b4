#pragma once

// A coarse grid whose lines are placed where the data is, so that it serves sites that lie far
// apart and layers that are long and thin as well as compact ones. Finding a cell takes only
// comparisons, so it is exact for any coordinates.

#include <vector>

#include "acetate/detail/planning/extents.hpp"

namespace acetate::detail {

/// The lines along one axis. Cell `i` lies between lines `i - 1` and `i`, and the first and last
/// cells are unbounded.
class GridAxis {
 public:
  /// Places at most `count` lines, with about as many of `sample` between any two.
  GridAxis(std::vector<double> sample, std::size_t count);

  [[nodiscard]] Index size() const { return static_cast<Index>(lines_.size() + 1); }
  [[nodiscard]] double start_of(Index cell) const { return lines_[cell - 1]; }

  /// A value on a line belongs to the cell after it.
  [[nodiscard]] Index cell_of(double value) const {
    return static_cast<Index>(std::ranges::upper_bound(lines_, value) - lines_.begin());
  }

  /// The same, in few steps for a value that is near the cell `from`.
  [[nodiscard]] Index cell_of(double value, Index from) const {
    while (from < lines_.size() && lines_[from] <= value) ++from;
    while (from > 0 && lines_[from - 1] > value) --from;
    return from;
  }

  /// The first cell that a value touches, given the cell that it belongs to.
  [[nodiscard]] Index first_touched(double value, Index cell) const {
    return cell > 0 && lines_[cell - 1] == value ? cell - 1 : cell;
  }

 private:
  std::vector<double> lines_;
};

/// A rectangle of cells, with all four sides included.
struct CellRange {
  Index west;
  Index east;
  Index south;
  Index north;

  [[nodiscard]] Index width() const { return east - west + 1; }
  [[nodiscard]] Index height() const { return north - south + 1; }
  [[nodiscard]] std::size_t size() const { return std::size_t{width()} * height(); }

  [[nodiscard]] CellRange with(const CellRange& other) const {
    return {std::min(west, other.west), std::max(east, other.east), std::min(south, other.south),
            std::max(north, other.north)};
  }
};

struct CellGrid {
  /// Both have at most `lines` lines each way.
  static CellGrid over(std::span<const XY> points, std::size_t lines);
  static CellGrid over(std::span<const Bounds> boxes, std::size_t lines);

  /// The cells that the points of a box belong to. The box must not be empty.
  [[nodiscard]] CellRange cells_of(const Bounds& box) const {
    return {x.cell_of(box.low[0]), x.cell_of(box.high[0]), y.cell_of(box.low[1]),
            y.cell_of(box.high[1])};
  }

  [[nodiscard]] CellRange all() const { return {0, x.size() - 1, 0, y.size() - 1}; }

  GridAxis x;
  GridAxis y;
};

/// A number for each cell of a range, as a summed-area table.
///
/// `add` changes a rectangle in constant time, by noting only its corners. `accumulate` then turns
/// the corners into values, and a second `accumulate` turns values into the sums that `sum` needs.
class CellSums {
 public:
  void reset(const CellRange& range) {
    range_ = range;
    values_.assign(std::size_t{range.width() + 2} * (range.height() + 2), 0);
  }

  void add(const CellRange& cells, int amount) {
    at(cells.west, cells.south) += amount;
    at(cells.east + 1, cells.south) -= amount;
    at(cells.west, cells.north + 1) -= amount;
    at(cells.east + 1, cells.north + 1) += amount;
  }

  void accumulate();

  [[nodiscard]] int sum(const CellRange& cells) const {
    return at(cells.east, cells.north) - at(cells.west - 1, cells.north) -
           at(cells.east, cells.south - 1) + at(cells.west - 1, cells.south - 1);
  }

  [[nodiscard]] int& at(Index column, Index row) { return values_[place(column, row)]; }
  [[nodiscard]] int at(Index column, Index row) const { return values_[place(column, row)]; }

 private:
  /// There is a margin of one cell all round.
  [[nodiscard]] std::size_t place(Index column, Index row) const {
    return std::size_t{row + 1 - range_.south} * (range_.width() + 2) + (column + 1 - range_.west);
  }

  CellRange range_{};
  std::vector<int> values_;
};

}  // namespace acetate::detail
