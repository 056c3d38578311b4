#pragma once

// Overlays for C++ programs: of layers of polygons, and of arrangements.

#include "acetate/engine/overlay/labels.hpp"
#include "acetate/engine/sweep/sweep.hpp"
#include "acetate/engine/topology/arrangement.hpp"

namespace acetate {

/// A feature, by the position of its layer and its own position in that layer.
struct FeatureId {
  std::uint32_t layer;
  std::uint32_t feature;

  auto operator<=>(const FeatureId&) const = default;
};

/// The features that cover a face, in ascending order.
using Cover = std::vector<FeatureId>;

namespace detail {

/// For each face of an overlay, the face of one input that it lies in. That input's edges are the
/// overlay's curves from `first_curve` on.
Table<Face, Face> containing_faces(const Topology& overlay, const EdgeSources& sources,
                                   const Topology& input, Index first_curve);

}  // namespace detail

/// Overlays any number of layers in one sweep.
///
/// 1. Each face holds the features that cover it.
/// 2. Each edge names the rings that run along it, numbered straight through the layers.
template <Geometry G>
Arrangement<G, Cover> arrange(std::span<const Shapes> layers, const Context& context = {}) {
  const detail::RingTable rings(layers);
  auto swept = detail::sweep(detail::ring_curves<G>(layers), context);
  const detail::Covers covers = label_faces(swept, rings, context).covers;
  return {std::move(swept.subdivision), [&](Face face) {
            Cover cover;
            for (const std::uint32_t feature : covers[face]) {
              const std::uint32_t layer = rings.features.layer_of(feature);
              cover.push_back({layer, feature - rings.features.first_of(layer)});
            }
            return cover;
          }};
}

template <Geometry G>
Arrangement<G, Cover> arrange(const Shapes& layer, const Context& context = {}) {
  return arrange<G>(std::span(&layer, 1), context);
}

/// Overlays two arrangements, giving each resulting face the value `merge(a_value, b_value)`.
///
/// 1. Every edge of either input is covered by edges of the result, which name it as their source:
///    `a`'s edges by their indices, and `b`'s by theirs plus `a.edge_count()`.
/// 2. `merge` is called once per face, in face order, on the calling thread.
///
///     auto wet_pine = overlay(forest, rain, [](Tree t, double mm) { return t == pine && mm > 1000;
///     });
template <Geometry G, class A, class B, std::invocable<const A&, const B&> Merge>
auto overlay(const Arrangement<G, A>& a, const Arrangement<G, B>& b, Merge merge,
             const Context& context = {}) {
  const auto first_of_b = static_cast<std::uint32_t>(a.edge_count());
  detail::Curves<G> curves;
  curves.add(a.subdivision(), 0);
  curves.add(b.subdivision(), first_of_b);
  auto core = detail::sweep(std::move(curves), context).subdivision;
  const auto in_a = containing_faces(core.topology, core.sources, a.subdivision().topology, 0);
  const auto in_b =
      containing_faces(core.topology, core.sources, b.subdivision().topology, first_of_b);
  using Result = std::decay_t<std::invoke_result_t<Merge&, const A&, const B&>>;
  return Arrangement<G, Result>(std::move(core),
                                [&](Face f) { return std::invoke(merge, a[in_a[f]], b[in_b[f]]); });
}

/// Checks the whole structure and its geometry. Returns the first fault, or an empty string.
template <Geometry G, class FaceData>
std::string find_fault(const Arrangement<G, FaceData>& arrangement) {
  return detail::find_fault(arrangement.subdivision());
}

}  // namespace acetate
