// Conservative rasterisation. A cell that the box of no segment of a polygon touches has one
// winding number throughout. That number is the signed count of the segments that cross the cell's
// bottom line to its west, and such a segment is wholly west of the cell, or it would touch it. So
// the winding follows from the cells of the vertices alone, with no arithmetic on coordinates, and
// is exact.
//
// A polygon costs its vertices and the cells of its box. The largest are painted first, and one
// whose box is already covered costs next to nothing.
//
// Replacing a stretch of a ring by its chord changes windings only within the stretch's box. Where
// that box is covered, the union of the polygons and the covered cells stays the same.

#include "acetate/detail/planning/covered_cells.hpp"

#include <cstring>
#include <utility>

namespace acetate::detail {
namespace {

CellGrid grid_for(const Shapes& layer, std::span<const Index> features) {
  std::size_t vertices = 0;
  for (const Index f : features)
    vertices +=
        layer.rings().starts[layer.first_ring(f + 1)] - layer.rings().starts[layer.first_ring(f)];
  const auto lines = static_cast<std::size_t>(std::clamp(std::sqrt(vertices) / 2, 16.0, 1024.0));
  std::vector<XY> sample;
  const std::size_t step = vertices / (8 * lines) + 1;
  std::size_t next = 0;
  for (const Index f : features) {
    const auto points = std::span(layer.rings().items)
                            .first(layer.rings().starts[layer.first_ring(f + 1)])
                            .subspan(layer.rings().starts[layer.first_ring(f)]);
    for (; next < points.size(); next += step) sample.push_back(points[next]);
    next -= points.size();
  }
  return CellGrid::over(sample, lines);
}

}  // namespace

CoveredCells::CoveredCells(const Shapes& layer, const PolygonExtents& extents,
                           std::span<const Index> features)
    : grid_(grid_for(layer, features)), covered_(grid_.all().size()) {
  // A polygon is a shell with its holes, or a run of loose rings.
  struct Polygon {
    Index first;
    Index end;
    CellRange cells;
  };
  std::vector<Polygon> polygons;
  for (const Index f : features) {
    for (Index first = layer.first_ring(f), end = first; first < layer.first_ring(f + 1);
         first = end) {
      const Role joins = layer.role(first) == Role::loose ? Role::loose : Role::hole;
      Bounds box = extents.of_ring[first];
      for (++end; end < layer.first_ring(f + 1) && layer.role(end) == joins; ++end)
        box.add(extents.of_ring[end]);
      if (!is_empty(box)) polygons.push_back({first, end, touched_by(box)});
    }
  }
  std::ranges::stable_sort(polygons, std::greater(),
                           [](const Polygon& p) { return p.cells.size(); });
  for (const auto& [first, end, cells] : polygons) {
    if (cells.width() < 3 || cells.height() < 3 || is_painted(cells)) continue;
    touches_.reset(cells);
    windings_.reset(cells);
    for (Index r = first; r < end; ++r) {
      if (layer.ring(r).empty()) continue;
      if (layer.role(r) == Role::hole) touches_.add(touched_by(extents.of_ring[r]), 1);
      if (layer.role(r) != Role::hole) trace(layer.ring(r), cells);
    }
    paint(cells);
  }
  sums_.reset(grid_.all());
  for (Index row = 0; row < grid_.y.size(); ++row) {
    for (Index column = 0; column < grid_.x.size(); ++column)
      sums_.at(column, row) = is_covered(column, row) ? 1 : 0;
  }
  sums_.accumulate();
}

CellRange CoveredCells::touched_by(const Bounds& box) const {
  CellRange cells = grid_.cells_of(box);
  cells.west = grid_.x.first_touched(box.low[0], cells.west);
  cells.south = grid_.y.first_touched(box.low[1], cells.south);
  return cells;
}

/// Whether all the cells that a polygon with these cells could cover are covered already.
bool CoveredCells::is_painted(const CellRange& cells) const {
  for (Index row = cells.south + 1; row < cells.north; ++row) {
    if (std::memchr(&covered_[std::size_t{row} * grid_.x.size() + cells.west + 1], 0,
                    cells.width() - 2) != nullptr)
      return false;
  }
  return true;
}

void CoveredCells::trace(std::span<const XY> ring, const CellRange& cells) {
  const auto touched = [&](XY p, const CellRange& near) {
    const Index column = grid_.x.cell_of(p.x, near.east);
    const Index row = grid_.y.cell_of(p.y, near.north);
    return CellRange{grid_.x.first_touched(p.x, column), column, grid_.y.first_touched(p.y, row),
                     row};
  };
  CellRange from = touched(ring.back(), cells);
  for (const XY p : ring) {
    const CellRange to = touched(p, from);
    const CellRange both = from.with(to);
    touches_.add(both, 1);
    if (from.north != to.north) {
      windings_.add({both.west, cells.east, std::min(from.north, to.north) + 1, both.north},
                    to.north > from.north ? 1 : -1);
    }
    from = to;
  }
}

void CoveredCells::paint(const CellRange& cells) {
  touches_.accumulate();
  windings_.accumulate();
  for (Index row = cells.south + 1; row < cells.north; ++row) {
    std::uint8_t* const line = &covered_[std::size_t{row} * grid_.x.size()];
    for (Index column = cells.west + 1; column < cells.east; ++column) {
      if (touches_.at(column, row) == 0 && windings_.at(column, row) != 0) line[column] = 1;
    }
  }
}

std::span<const XY> CoveredCells::shortened(std::span<const XY> ring,
                                            std::vector<XY>& scratch) const {
  if (ring.empty()) return ring;
  scratch.assign(1, ring.front());
  const Index column = grid_.x.cell_of(ring.front().x);
  const Index row = grid_.y.cell_of(ring.front().y);
  CellRange last{column, column, row, row};
  CellRange stretch = last;  // The cells since the last vertex that was kept.
  for (std::size_t i = 1; i <= ring.size(); ++i) {
    const XY p = ring[i % ring.size()];
    const Index x = grid_.x.cell_of(p.x, last.east);
    const Index y = grid_.y.cell_of(p.y, last.north);
    const CellRange own{x, x, y, y};
    stretch = stretch.with(own);
    if (!covers(stretch)) {
      if (i > 1) scratch.push_back(ring[i - 1]);
      stretch = last.with(own);
    }
    last = own;
  }
  if (scratch.size() < 3) scratch.clear();
  return scratch;
}

std::vector<std::array<XY, 2>> CoveredCells::border() const {
  std::vector<std::array<XY, 2>> segments;
  // Along each line of the grid, a run of cells that are covered on the same side is one segment.
  const auto scan = [&](Index lines, Index cells, auto left_less_right, auto corner) {
    for (Index line = 1; line < lines; ++line) {
      for (Index first = 0, end = 1; first < cells; first = end++) {
        const int side = left_less_right(line, first);
        while (end < cells && left_less_right(line, end) == side) ++end;
        if (side > 0) segments.push_back({corner(line, first), corner(line, end)});
        if (side < 0) segments.push_back({corner(line, end), corner(line, first)});
      }
    }
  };
  const auto at = [&](Index column, Index row) { return is_covered(column, row) ? 1 : 0; };
  const auto corner = [&](Index column, Index row) {
    return XY{grid_.x.start_of(column), grid_.y.start_of(row)};
  };
  scan(
      grid_.x.size(), grid_.y.size(), [&](Index x, Index y) { return at(x - 1, y) - at(x, y); },
      corner);
  scan(
      grid_.y.size(), grid_.x.size(), [&](Index y, Index x) { return at(x, y) - at(x, y - 1); },
      [&](Index y, Index x) { return corner(x, y); });
  return segments;
}

}  // namespace acetate::detail
