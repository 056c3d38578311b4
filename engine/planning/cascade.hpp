#pragma once

#include "acetate/detail/planning/extents.hpp"
#include "acetate/detail/sweep/curves.hpp"
#include "acetate/engine/context.hpp"

namespace acetate::detail {

/// The border of a region, with exact vertices. Each piece has the region on its left.
template <Geometry G>
struct ExactBorder {
  /// Adds a ring that stands for the border to the last feature of a layer. On the sphere the layer
  /// must be oriented.
  void add_placeholder(Shapes& layer) const;

  /// Adds the pieces, as those of the ring with this number.
  void add_pieces(Curves<G>& to, Index ring) const;

  Curves<G> curves;
  bool is_whole_sphere = false;
};

/// The union of the polygons of some features. Nothing is rounded.
template <Geometry G>
ExactBorder<G> cascaded_union(const Shapes& layer, const PolygonExtents& extents,
                              std::span<const Index> features, const Context& context);

}  // namespace acetate::detail
