// An intersection has no use for a feature that is far from any one of the other layers, nor a clip
// for one that is far from all the masks. The boxes of a layer's rings, lines and points are
// painted on a coarse grid, and a feature of another layer is kept only if the box of one of its
// rings has a painted cell. The time is linear. Features go whole or not at all, so no vertex of
// the result changes, and no share.

#include "acetate/detail/planning/culling.hpp"

#include <map>

#include "acetate/detail/planning/cell_grid.hpp"
#include "acetate/detail/support/parallel.hpp"

namespace acetate::detail {
namespace {

/// The cells in which some layers may have anything.
class Footprint {
 public:
  explicit Footprint(std::span<const Bounds> boxes)
      : grid_(CellGrid::over(boxes, std::min<std::size_t>(2 * boxes.size() + 1, 512))) {
    const CellRange all = grid_.all();
    painted_.reset(all);
    for (const Bounds& box : boxes) {
      if (!is_empty(box)) painted_.add(grid_.cells_of(box), 1);
    }
    painted_.accumulate();
    for (Index row = 0; row <= all.north; ++row) {
      for (Index column = 0; column <= all.east; ++column)
        painted_.at(column, row) = std::min(painted_.at(column, row), 1);
    }
    painted_.accumulate();
    for (const Bounds& box : boxes) whole_.add(box);
  }

  [[nodiscard]] bool may_meet(const Bounds& box) const {
    return whole_.meets(box) && painted_.sum(grid_.cells_of(box)) > 0;
  }

 private:
  CellGrid grid_;
  CellSums painted_;
  Bounds whole_;
};

}  // namespace

void copy_rings(const Shapes& from, Index feature, Shapes& to) {
  for (Index r = from.first_ring(feature); r < from.first_ring(feature + 1); ++r)
    to.add_ring(from.ring(r), from.role(r));
}

std::size_t cull(std::span<Shapes> layers, std::span<PolygonExtents> extents,
                 std::span<const BoundingSets> bounds, Surface surface, double least) {
  const auto count = static_cast<Index>(layers.size());
  std::map<std::vector<Index>, Footprint> footprints;
  const auto footprint_of = [&](const std::vector<Index>& set) -> const Footprint& {
    if (const auto found = footprints.find(set); found != footprints.end()) return found->second;
    std::vector<Bounds> boxes;
    for (const Index i : set) {
      boxes.insert(boxes.end(), extents[i].of_ring.begin(), extents[i].of_ring.end());
      for (Index path = 0; path < layers[i].paths().size(); ++path)
        boxes.push_back(extent_of(layers[i].paths()[path], surface));
    }
    return footprints.try_emplace(set, boxes).first->second;
  };
  std::size_t total = 0;
  for (Index i = 0; i < count; ++i) {
    Shapes& layer = layers[i];
    if (layer.ring_count() == 0) continue;
    std::vector<std::uint8_t> is_far(layer.feature_count());
    for (const std::vector<Index>& set : bounds[i]) {
      const Footprint& footprint = footprint_of(set);
      parallel_for(layer.feature_count(), [&](Index f) {
        const auto rings =
            std::span(extents[i].of_ring)
                .subspan(layer.first_ring(f), layer.first_ring(f + 1) - layer.first_ring(f));
        if (!rings.empty() &&
            std::ranges::none_of(rings, [&](const Bounds& box) { return footprint.may_meet(box); }))
          is_far[f] = 1;
      });
    }
    const auto far = static_cast<std::size_t>(std::ranges::count(is_far, 1));
    if (far == 0 || static_cast<double>(far) < least * layer.feature_count()) continue;
    Shapes near;
    near.oriented = layer.oriented;
    for (Index f = 0; f < layer.feature_count(); ++f) {
      near.add_feature();
      if (is_far[f] == 0) copy_rings(layer, f, near);
    }
    near.set_paths(layer.paths());
    layer = std::move(near);
    extents[i] = PolygonExtents(layer, surface);
    total += far;
  }
  return total;
}

}  // namespace acetate::detail
