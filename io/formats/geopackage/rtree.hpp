#pragma once

#include <array>

#include "acetate/io/model/wkb.hpp"
#include "acetate/io/sqlite/btree.hpp"

namespace acetate::io {

/// Bulk loads an SQLite R-tree, by writing its node tables instead of inserting row by row.
class PackedRTree {
 public:
  /// An entry of a node: the id and box of a row, or of a child node.
  struct Cell {
    std::int64_t id;
    std::array<float, 4> box;  ///< West, east, south, north.
  };

  /// The root pages of an empty two-dimensional R-tree's three tables.
  struct RootPages {
    std::uint32_t nodes = 0;
    std::uint32_t rowids = 0;
    std::uint32_t parents = 0;
    std::size_t node_size = 0;
  };

  PackedRTree(PageFile& file, const RootPages& roots);

  /// Ids must come in ascending order.
  void add(std::int64_t id, const Box& box);

  void finish() &&;

 private:
  void write_level(std::span<const Cell> cells, TableLoader& owners, bool is_root);

  std::size_t node_size_;
  std::size_t capacity_;
  TableLoader nodes_;
  TableLoader rowids_;
  TableLoader parents_;
  std::vector<Cell> cells_;
  std::vector<Cell> level_;  ///< The nodes that have no parent yet.
  std::int64_t next_node_ = 2;
  char depth_ = 0;
};

}  // namespace acetate::io
