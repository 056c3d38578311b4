#pragma once

// Turns the rings of all layers into the curves of one sweep. Rings, parts and features are each
// numbered consecutively through all the layers, and a ring's curve has the ring's number.

#include "acetate/detail/support/parallel.hpp"
#include "acetate/detail/sweep/curves.hpp"
#include "acetate/engine/layers/shapes.hpp"

namespace acetate::detail {

/// Numbers the features of all layers consecutively, and finds the layer of a feature.
class FeatureNumbers {
 public:
  FeatureNumbers() = default;
  explicit FeatureNumbers(std::span<const Shapes> layers);

  [[nodiscard]] Index layer_count() const { return static_cast<Index>(first_.size() - 1); }
  [[nodiscard]] Index feature_count() const { return first_.back(); }

  /// The number of a layer's first feature. For `layer_count()` it is the number of all features.
  [[nodiscard]] Index first_of(Index layer) const { return first_[layer]; }

  [[nodiscard]] Index layer_of(Index feature) const {
    Index layer = 0;
    while (feature >= first_[layer + 1]) ++layer;
    return layer;
  }

  /// The part of `features`, which must be in ascending order, that belongs to one layer.
  [[nodiscard]] std::span<const Index> in_layer(std::span<const Index> features,
                                                Index layer) const {
    return {std::ranges::lower_bound(features, first_[layer]),
            std::ranges::lower_bound(features, first_[layer + 1])};
  }

 private:
  std::vector<Index> first_ = {0};
};

/// A place at which a feature is not a valid polygon.
struct ValidityError {
  Index feature;
  XY place;

  friend auto operator<=>(const ValidityError&, const ValidityError&) = default;
};

/// Whether a ring of longitudes and latitudes runs round the frame of the world map: along both
/// poles and both sides of the antimeridian.
bool frames_globe(std::span<const XY> ring);

/// What labelling needs to know about each ring, apart from its coordinates.
struct RingTable {
  struct Ring {
    Index feature;
    Index part;  ///< The number of its polygon, or of its run of loose rings.
    Role role;
    bool alone;  ///< Its feature has no other ring.
    bool oriented;
    bool frames_globe;
  };

  explicit RingTable(std::span<const Shapes> layers);

  FeatureNumbers features;
  Array<Ring> rings;
  Index part_count = 0;

  /// The rings whose vertices are all the same point. They are invalid, but leave no edge in the
  /// arrangement that would show it.
  std::vector<ValidityError> point_rings;
};

/// Calls `wind(ring, turns)` for each ring along `h`, with the change in its winding number on
/// stepping from the right of `h` to the left. Curves numbered after the rings are lines, which
/// enclose nothing.
template <class Wind>
void for_each_winding(const EdgeSources& sources, const RingTable& table, Halfedge h, Wind wind) {
  for (const Source source : sources[edge(h)]) {
    if (source.curve() < table.rings.size())
      wind(source.curve(), source.runs_forward() == is_forward(h) ? 1 : -1);
  }
}

/// Visits the points at which the x-monotone pieces of a ring start.
template <Geometry G, class Visit>
void for_each_corner(std::span<const XY> ring, Visit visit) {
  for (std::size_t i = 0; i < ring.size(); ++i) {
    const Corners corners = G::corners(ring[i], ring[i + 1 < ring.size() ? i + 1 : 0]);
    for (std::size_t c = 0; c < corners.count; ++c) visit(corners.at[c]);
  }
}

/// The rings of the layers as the input of a sweep, for a geometry that has arcs.
template <Geometry G>
  requires HasArcs<G>
Curves<G> ring_curves(std::span<const Shapes> layers) {
  Curves<G> curves;
  Index number = 0;
  for (const Shapes& layer : layers) {
    for (Index r = 0; r < layer.ring_count(); ++r, ++number) {
      if (layer.ring(r).empty()) continue;
      Path path(layer.ring(r));
      for (Index i = 0; i < path.points.size(); ++i) {
        if (layer.rings().is_middle(layer.rings().starts[r] + i)) path.middles.push_back(i);
      }
      path.points.push_back(path.points.front());
      curves.add(path, number);
    }
  }
  return curves;
}

/// The rings of the layers as the input of a sweep, for a geometry without arcs. One parallel pass
/// counts each ring's points, and a second writes them.
template <Geometry G>
Curves<G> ring_curves(std::span<const Shapes> layers) {
  if (std::ranges::any_of(layers, &Shapes::has_arcs))
    throw Error(ErrorCode::usage, "arcs need the geometry Circular");
  const auto for_each_ring = [&](auto visit) {
    Index first = 0;
    for (const Shapes& layer : layers) {
      parallel_for(layer.ring_count(), [&](Index r) { visit(first + r, layer.ring(r)); }, 256);
      first += layer.ring_count();
    }
  };
  std::size_t ring_count = 0;
  for (const Shapes& layer : layers) ring_count += layer.ring_count();
  Array<Index> starts(ring_count);
  for_each_ring([&](Index number, std::span<const XY> ring) {
    Index count = 0;
    for_each_corner<G>(ring, [&](XY) { ++count; });
    starts[number] = count;
  });

  Curves<G> curves;
  resize_in_parallel(curves.points, checked_count(counts_to_offsets(starts), "vertices"));
  curves.pieces.resize(curves.points.size());
  for_each_ring([&](Index number, std::span<const XY> ring) {
    Index end = starts[number];
    for_each_corner<G>(ring, [&](XY xy) { curves.points[end++] = G::point(xy); });
    for (Index from = starts[number]; from < end; ++from) {
      const Index to = from + 1 < end ? from + 1 : starts[number];
      // A piece along a pole is given no length, so that the sweep ignores it.
      const bool along_border = G::border(curves.points[from]) != Border::none &&
                                G::border(curves.points[to]) != Border::none;
      curves.pieces[from] = {from, along_border ? from : to, number, no_index};
    }
  });
  return curves;
}

}  // namespace acetate::detail
