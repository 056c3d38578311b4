#pragma once

// The rings of all layers as the curves of one sweep. Rings, parts and features are each numbered
// straight through the layers, and a ring's number is its curve's.

#include "acetate/engine/overlay/shapes.hpp"
#include "acetate/engine/support/parallel.hpp"
#include "acetate/engine/sweep/curves.hpp"

namespace acetate::detail {

/// Tells the layers apart in a numbering of all their features.
class FeatureNumbers {
 public:
  FeatureNumbers() = default;
  explicit FeatureNumbers(std::span<const Shapes> layers);

  [[nodiscard]] Index layer_count() const { return static_cast<Index>(first_.size() - 1); }
  [[nodiscard]] Index feature_count() const { return first_.back(); }

  /// Also defined one past the last layer.
  [[nodiscard]] Index first_of(Index layer) const { return first_[layer]; }

  [[nodiscard]] Index layer_of(Index feature) const {
    Index layer = 0;
    while (feature >= first_[layer + 1]) ++layer;
    return layer;
  }

  /// The features of one layer among some in ascending order.
  [[nodiscard]] std::span<const Index> in_layer(std::span<const Index> features,
                                                Index layer) const {
    return {std::ranges::lower_bound(features, first_[layer]),
            std::ranges::lower_bound(features, first_[layer + 1])};
  }

 private:
  std::vector<Index> first_ = {0};
};

struct RingTable {
  struct Ring {
    Index feature;
    Index part;  ///< A polygon, or a feature's loose rings.
    Role role;
    bool alone;  ///< Its feature has no other ring.
  };

  explicit RingTable(std::span<const Shapes> layers);

  FeatureNumbers features;
  Array<Ring> rings;
  Index part_count = 0;

  /// The features that have a ring of a single point, which leaves no edge to be judged by.
  std::vector<Index> with_point_rings;
};

template <Geometry G>
Curves<G> ring_curves(std::span<const Shapes> layers) {
  std::size_t total = 0;
  for (const Shapes& layer : layers) total += layer.point_count();
  Curves<G> curves;
  curves.points.resize(checked_count(total, "vertices"));
  curves.pieces.resize(total);
  Index first_point = 0;
  Index first_ring = 0;
  for (const Shapes& layer : layers) {
    parallel_for(layer.ring_count(), [&](Index ring) {
      const Index first = first_point + layer.first_point(ring);
      Index at = first;
      for (const XY xy : layer.ring(ring)) {
        curves.points[at] = G::point(xy);
        curves.pieces[at] = {at, at + 1, first_ring + ring, no_index};
        ++at;
      }
      if (at != first) curves.pieces[at - 1].to = first;
    });
    first_point += static_cast<Index>(layer.point_count());
    first_ring += layer.ring_count();
  }
  return curves;
}

}  // namespace acetate::detail
