#pragma once

#include <array>

#include "acetate/io/data/wkb.hpp"
#include "acetate/io/write/btree.hpp"

namespace acetate::io {

/// Builds an SQLite R-tree in one go, by writing its node tables rather than inserting row by row.
class PackedRTree {
 public:
  struct Cell {
    std::int64_t id;
    std::array<float, 4> box;  ///< West, east, south, north.
  };

  /// Ids must come in ascending order.
  void add(std::int64_t id, const Box& box);

  /// The root pages of an empty two-dimensional R-tree's three tables.
  struct Place {
    std::uint32_t nodes = 0;
    std::uint32_t rowids = 0;
    std::uint32_t parents = 0;
    std::size_t node_size = 0;
  };

  void write(PageFile& file, const Place& place) &&;

 private:
  std::vector<Cell> cells_;
};

}  // namespace acetate::io
