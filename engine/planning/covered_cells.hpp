#pragma once

#include "acetate/detail/planning/cell_grid.hpp"

namespace acetate::detail {

/// The cells of a coarse grid that lie, with their borders, inside one of some polygons of the
/// plane. The border of the polygons' union keeps clear of these cells, so whatever happens within
/// them need not be swept.
class CoveredCells {
 public:
  CoveredCells(const Shapes& layer, const PolygonExtents& extents, std::span<const Index> features);

  /// A ring that winds as often as this one round every point outside the covered cells, but has
  /// few vertices within them. It may have none at all.
  [[nodiscard]] std::span<const XY> shortened(std::span<const XY> ring,
                                              std::vector<XY>& scratch) const;

  [[nodiscard]] bool covers(const Bounds& box) const { return covers(grid_.cells_of(box)); }

  /// The segments that bound the covered cells, each with those on its left.
  [[nodiscard]] std::vector<std::array<XY, 2>> border() const;

 private:
  [[nodiscard]] bool covers(const CellRange& cells) const {
    return std::cmp_equal(sums_.sum(cells), cells.size());
  }
  [[nodiscard]] bool is_covered(Index column, Index row) const {
    return covered_[std::size_t{row} * grid_.x.size() + column] != 0;
  }
  [[nodiscard]] bool is_painted(const CellRange& cells) const;
  [[nodiscard]] CellRange touched_by(const Bounds& box) const;
  void trace(std::span<const XY> ring, const CellRange& cells);
  void paint(const CellRange& cells);

  CellGrid grid_;
  std::vector<std::uint8_t> covered_;
  CellSums sums_;

  // For the polygon that is being painted.
  CellSums touches_;
  CellSums windings_;
};

}  // namespace acetate::detail
