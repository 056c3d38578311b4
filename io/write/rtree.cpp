// SQLite keeps an R-tree in three tables. `_node` holds a blob of fixed size for each node: the
// tree's depth (in the root, node 1, only) and the number of cells, two bytes each, then for each
// cell an 8-byte id and four floats, all big-endian. `_rowid` maps each row to its leaf, and
// `_parent` each node to its parent. We pack the nodes level by level, by sort-tile-recursive.

#include "acetate/io/write/rtree.hpp"

#include <cmath>
#include <numeric>

#include "acetate/engine/support/parallel.hpp"
#include "acetate/io/data/text.hpp"

namespace acetate::io {
namespace {

using Cell = PackedRTree::Cell;
using detail::Index;

constexpr std::size_t header_size = 4;
constexpr std::size_t cell_size = 24;
constexpr float largest = std::numeric_limits<float>::max();
constexpr float infinity = std::numeric_limits<float>::infinity();

float float_below(double value) {
  if (value < -largest) return -infinity;
  const auto nearest = static_cast<float>(std::min<double>(value, largest));
  return nearest > value ? std::nextafter(nearest, -infinity) : nearest;
}

template <class Unsigned>
void put_big_endian(char*& at, Unsigned value) {
  for (std::size_t byte = sizeof value; byte-- > 0;) *at++ = static_cast<char>(value >> (8 * byte));
}

/// A cell's position, and the middle of its box along one axis.
struct Keyed {
  float key;
  Index cell;

  auto operator<=>(const Keyed&) const = default;
};

float middle(const Cell& cell, std::size_t axis) {
  return std::max(cell.box.at(2 * axis), -largest) / 2 +
         std::min(cell.box.at(2 * axis + 1), largest) / 2;
}

/// Splits cells into runs of `strip` from west to east, and sorts each from south to north.
void tile(std::span<Keyed> part, std::span<const Cell> cells, std::size_t strip) {
  if (part.size() <= strip) {
    for (Keyed& keyed : part) keyed.key = middle(cells[keyed.cell], 1);
    std::ranges::sort(part);
    return;
  }
  const std::size_t half = (part.size() + strip - 1) / strip / 2 * strip;
  std::ranges::nth_element(part, part.begin() + static_cast<std::ptrdiff_t>(half));
  detail::parallel_tasks(2, [&](Index side) {
    tile(side == 0 ? part.first(half) : part.subspan(half), cells, strip);
  });
}

/// One level of the tree.
struct Level {
  std::string nodes;
  std::vector<Cell> parents;
  std::vector<Index> node_of_cell;
};

Level pack(std::span<const Cell> cells, std::size_t node_size, std::size_t count,
           std::int64_t first_id) {
  const std::size_t capacity = (node_size - header_size) / cell_size;
  std::vector<Keyed> order(cells.size());
  for (Index i = 0; i < cells.size(); ++i) order[i] = {middle(cells[i], 0), i};
  tile(order, cells, capacity * static_cast<std::size_t>(std::ceil(std::sqrt(count))));

  Level level{std::string(count * node_size, 0), std::vector<Cell>(count),
              std::vector<Index>(cells.size())};
  detail::parallel_for(count, [&](Index node) {
    const auto members = std::span(order)
                             .subspan(node * capacity)
                             .first(std::min(capacity, cells.size() - node * capacity));
    char* at = &level.nodes[node * node_size];
    put_big_endian(at, static_cast<std::uint32_t>(members.size()));
    Cell parent{first_id + node, cells[members[0].cell].box};
    for (const Keyed& member : members) {
      const auto& [id, box] = cells[member.cell];
      put_big_endian(at, static_cast<std::uint64_t>(id));
      for (const float bound : box) put_big_endian(at, std::bit_cast<std::uint32_t>(bound));
      parent.box = {std::min(parent.box[0], box[0]), std::max(parent.box[1], box[1]),
                    std::min(parent.box[2], box[2]), std::max(parent.box[3], box[3])};
      level.node_of_cell[member.cell] = node;
    }
    level.parents[node] = parent;
  });
  return level;
}

}  // namespace

void PackedRTree::add(std::int64_t id, const Box& box) {
  cells_.push_back({id,
                    {float_below(box.west), -float_below(-box.east), float_below(box.south),
                     -float_below(-box.north)}});
}

void PackedRTree::write(Database& database, const std::string& name) && {
  if (cells_.empty()) return;
  const std::string node_table = double_quoted(name + "_node");
  Statement root(database, "SELECT length(data) FROM " + node_table + " WHERE nodeno = 1");
  if (!root.next()) fail(ErrorCode::internal, "the spatial index {} has no root", name);
  const auto node_size = static_cast<std::size_t>(root.integer(0));
  const std::size_t capacity = (node_size - header_size) / cell_size;
  root.reset();
  database.execute("DELETE FROM " + node_table);

  Inserter nodes(database, name + "_node", "nodeno, data", 2);
  Inserter leaves(database, name + "_rowid", "rowid, nodeno", 2);
  Inserter parents(database, name + "_parent", "nodeno, parentnode", 2);
  std::vector<Cell> cells = std::move(cells_);
  std::int64_t next_id = 2;
  for (char depth = 0;; ++depth) {
    const std::size_t count = (cells.size() + capacity - 1) / capacity;
    Level level = pack(cells, node_size, count, count == 1 ? 1 : next_id);
    if (count == 1) level.nodes[1] = depth;
    nodes.insert(count, [&](std::size_t node, std::size_t column) {
      const Blob data{std::string_view(level.nodes).substr(node * node_size, node_size)};
      return column == 0 ? Value(level.parents[node].id) : Value(data);
    });
    (depth == 0 ? leaves : parents).insert(cells.size(), [&](std::size_t cell, std::size_t column) {
      return Value(column == 0 ? cells[cell].id : level.parents[level.node_of_cell[cell]].id);
    });
    if (count == 1) return;
    next_id += static_cast<std::int64_t>(count);
    cells = std::move(level.parents);
  }
}

}  // namespace acetate::io
