// Builds the spatial index of a GeoPackage layer by Sort-Tile-Recursive (STR) packing. The boxes
// are cut into vertical strips, each strip is sorted from south to north, and consecutive boxes
// fill a node. The nodes' boxes are packed in the same way, level by level, in O(n log n) time. To
// bound the memory, the leaves are packed 4,096 at a time. Searches miss nothing, because each box
// is rounded outward to floats and each node's box contains the boxes of its children.
//
// SQLite keeps an R-tree in three tables. `_node` holds a blob of fixed size for each node: the
// tree's depth (only in the root, node 1) and the number of cells, two bytes each, then for each
// cell an 8-byte id and four floats, all big-endian. `_rowid` maps each row to its leaf, and
// `_parent` maps each node to its parent.

#include "acetate/io/formats/geopackage/rtree.hpp"

#include <cmath>

#include "acetate/detail/support/parallel.hpp"
#include "acetate/io/text/text.hpp"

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

/// An integer that sorts cells along one axis. The high 32 bits order the centres of the boxes, and
/// the low 32 bits are the cell's index.
using SortKey = std::uint64_t;

SortKey sort_key(float key, Index cell) {
  const auto bits = std::bit_cast<std::uint32_t>(key);
  return SortKey{std::signbit(key) ? ~bits : bits | 0x80000000} << 32 | cell;
}

Index cell_of(SortKey key) { return static_cast<Index>(key); }

float middle(const Cell& cell, std::size_t axis) {
  return std::max(cell.box.at(2 * axis), -largest) / 2 +
         std::min(cell.box.at(2 * axis + 1), largest) / 2;
}

/// Splits cells from west to east into strips of `strip` cells, and sorts each strip from south to
/// north.
void tile(std::span<SortKey> part, std::span<const Cell> cells, std::size_t strip) {
  if (part.size() <= strip) {
    for (SortKey& item : part) item = sort_key(middle(cells[cell_of(item)], 1), cell_of(item));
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
  std::vector<SortKey> order(cells.size());
  for (Index i = 0; i < cells.size(); ++i) order[i] = sort_key(middle(cells[i], 0), i);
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
        for (const SortKey& member : members) {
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

PackedRTree::PackedRTree(PageFile& file, const RootPages& roots)
    : node_size_(roots.node_size),
      capacity_((node_size_ - header_size) / cell_size),
      nodes_(file, roots.nodes),
      rowids_(file, roots.rowids),
      parents_(file, roots.parents) {}

void PackedRTree::add(std::int64_t id, const Box& box) {
  constexpr std::size_t leaves_at_once = 4096;  // This bounds the memory.
  if (cells_.size() == leaves_at_once * capacity_)
    write_level(std::exchange(cells_, {}), rowids_, false);
  cells_.push_back({id,
                    {float_below(box.west), -float_below(-box.east), float_below(box.south),
                     -float_below(-box.north)}});
}

/// Packs cells into nodes, and records the node of each cell in `owners`. The root is node 1, and
/// is written last.
void PackedRTree::write_level(std::span<const Cell> cells, TableLoader& owners, bool is_root) {
  Records scratch;
  const auto record = [&](const Value& value) {
    scratch.clear();
    scratch.add(std::array{Value(), value});
    return scratch[0];
  };
  const std::size_t count = (cells.size() + capacity_ - 1) / capacity_;
  Level level = pack(cells, node_size_, count, is_root ? 1 : next_node_);
  for (std::size_t c = 0; c < cells.size(); ++c)
    owners.add(cells[c].id, record(level.parents[level.node_of_cell[c]].id));
  if (is_root) {
    level.nodes[1] = depth_;
    return nodes_.finish_with_first(1, record(Blob{level.nodes}));
  }
  for (std::size_t at = 0; at < level.nodes.size(); at += node_size_)
    nodes_.add(next_node_++, record(Blob{std::string_view(level.nodes).substr(at, node_size_)}));
  level_.insert(level_.end(), level.parents.begin(), level.parents.end());
}

void PackedRTree::finish() && {
  if (cells_.empty()) return;
  write_level(cells_, rowids_, level_.empty() && cells_.size() <= capacity_);
  while (!level_.empty()) {
    const std::vector<Cell> cells = std::exchange(level_, {});
    ++depth_;
    write_level(cells, parents_, cells.size() <= capacity_);
  }
  rowids_.finish();
  parents_.finish();
}

}  // namespace acetate::io
