#pragma once

#include "acetate/io/data/sqlite.hpp"
#include "acetate/io/data/wkb.hpp"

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

  /// Fills the empty two-dimensional R-tree called `name`.
  void write(Database& database, const std::string& name) &&;

 private:
  std::vector<Cell> cells_;
};

}  // namespace acetate::io
