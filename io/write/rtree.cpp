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

/// The middle of a cell's box along one axis, above the cell's position: so integers that sort by
/// it.
using Keyed = std::uint64_t;

Keyed keyed(float key, Index cell) {
  const auto bits = std::bit_cast<std::uint32_t>(key);
  return Keyed{std::signbit(key) ? ~bits : bits | 0x80000000} << 32 | cell;
}

Index cell_of(Keyed keyed) { return static_cast<Index>(keyed); }

float middle(const Cell& cell, std::size_t axis) {
  return std::max(cell.box.at(2 * axis), -largest) / 2 +
         std::min(cell.box.at(2 * axis + 1), largest) / 2;
}

/// Splits cells into runs of `strip` from west to east, and sorts each from south to north.
void tile(std::span<Keyed> part, std::span<const Cell> cells, std::size_t strip) {
  if (part.size() <= strip) {
    for (Keyed& item : part) item = keyed(middle(cells[cell_of(item)], 1), cell_of(item));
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
  for (Index i = 0; i < cells.size(); ++i) order[i] = keyed(middle(cells[i], 0), i);
  tile(order, cells, capacity * static_cast<std::size_t>(std::ceil(std::sqrt(count))));

  Level level{std::string(count * node_size, 0), std::vector<Cell>(count),
              std::vector<Index>(cells.size())};
  detail::parallel_for(
      count,
      [&](Index node) {
        const auto members = std::span(order)
                                 .subspan(node * capacity)
                                 .first(std::min(capacity, cells.size() - node * capacity));
        char* at = &level.nodes[node * node_size];
        at = put_big_endian(at, members.size(), header_size);
        Cell parent{first_id + node, cells[cell_of(members[0])].box};
        for (const Keyed& member : members) {
          const auto& [id, box] = cells[cell_of(member)];
          at = put_big_endian(at, static_cast<std::uint64_t>(id), 8);
          for (const float bound : box)
            at = put_big_endian(at, std::bit_cast<std::uint32_t>(bound), 4);
          parent.box = {std::min(parent.box[0], box[0]), std::max(parent.box[1], box[1]),
                        std::min(parent.box[2], box[2]), std::max(parent.box[3], box[3])};
          level.node_of_cell[cell_of(member)] = node;
        }
        level.parents[node] = parent;
      },
      256);
  return level;
}

}  // namespace

void PackedRTree::add(std::int64_t id, const Box& box) {
  cells_.push_back({id,
                    {float_below(box.west), -float_below(-box.east), float_below(box.south),
                     -float_below(-box.north)}});
}

void PackedRTree::write(PageFile& file, const Place& place) && {
  if (cells_.empty()) return;
  const std::size_t capacity = (place.node_size - header_size) / cell_size;
  Records scratch;
  const auto add = [&](TableLoader& table, std::int64_t key, const Value& value) {
    scratch.clear();
    scratch.add(std::array{Value(), value});
    table.add(key, scratch[0]);
  };
  TableLoader rowids(file, place.rowids);
  TableLoader parents(file, place.parents);
  std::vector<std::string> levels;
  std::vector<Cell> cells = std::move(cells_);
  for (std::int64_t next_id = 2; levels.empty() || cells.size() > 1; next_id += std::ssize(cells)) {
    const std::size_t count = (cells.size() + capacity - 1) / capacity;
    Level level = pack(cells, place.node_size, count, count == 1 ? 1 : next_id);
    for (std::size_t c = 0; c < cells.size(); ++c) {
      add(levels.empty() ? rowids : parents, cells[c].id, level.parents[level.node_of_cell[c]].id);
    }
    levels.push_back(std::move(level.nodes));
    cells = std::move(level.parents);
  }
  rowids.finish();
  parents.finish();

  levels.back()[1] = static_cast<char>(levels.size() - 1);
  std::ranges::rotate(levels, levels.end() - 1);  // The root is node 1.
  TableLoader nodes(file, place.nodes);
  std::int64_t id = 0;
  for (const std::string_view level : levels) {
    for (std::size_t at = 0; at < level.size(); at += place.node_size)
      add(nodes, ++id, Blob{level.substr(at, place.node_size)});
  }
  nodes.finish();
}

}  // namespace acetate::io
