#pragma once

// Overlays for C++ programs: of layers of polygons, and of arrangements.
//
// Either kind is one sweep of all the input edges, in O((n + k) log n) time for n edges and k
// crossings. The results are exact, and nothing is rounded. What each new face lies in is derived
// from the edges round it, never from a sample point.

#include "acetate/detail/labels/labels.hpp"
#include "acetate/detail/labels/provenance.hpp"
#include "acetate/detail/support/overloaded.hpp"
#include "acetate/engine/topology/arrangement.hpp"

namespace acetate {

/// A feature, by the position of its layer and its own position in that layer.
struct FeatureId {
  std::uint32_t layer;
  std::uint32_t feature;

  auto operator<=>(const FeatureId&) const = default;
};

template <class T>
struct Codec;

template <>
struct Codec<FeatureId> {
  static void write(auto& out, FeatureId id) {
    out.write(id.layer);
    out.write(id.feature);
  }
  static FeatureId read(auto& in) {
    return {in.template read<std::uint32_t>(), in.template read<std::uint32_t>()};
  }
};

/// The features that cover a face, in ascending order.
using Cover = std::vector<FeatureId>;

/// Overlays the polygons of any number of layers in one sweep.
///
/// 1. Each face holds the features that cover it.
/// 2. Each edge names the rings that run along it, numbered straight through the layers.
template <Geometry G>
Arrangement<G, Cover> arrange(std::span<const Shapes> layers, const Context& context = {}) {
  const detail::RingTable rings(layers);
  auto swept = detail::sweep(detail::ring_curves<G>(layers), context);
  const detail::Covers covers = label_faces(swept, rings, context).covers;
  return {{std::move(swept.subdivision), rings.rings.size()}, [&](Face face) {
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

/// The three functors of an overlay that has data on faces, edges and vertices. Each is called with
/// the handles of the elements that the new element lies on or in, first in `a` and then in `b`,
/// and returns the new element's data. The ten pairings are
///
///     face:    (Face, Face)
///     edge:    (Edge, Face), (Face, Edge), (Edge, Edge)
///     vertex:  (Vertex, Face), (Face, Vertex), (Vertex, Edge), (Edge, Vertex),
///              (Vertex, Vertex), (Edge, Edge)
template <class OnFace, class OnEdge, class OnVertex>
struct Merges {
  OnFace face;
  OnEdge edge;
  OnVertex vertex;
};

template <class OnFace, class OnEdge, class OnVertex>
Merges(OnFace, OnEdge, OnVertex) -> Merges<OnFace, OnEdge, OnVertex>;

namespace detail {

/// The overlay of two arrangements before it has data, with where its elements lie in each input.
template <Geometry G>
struct BareOverlay {
  BareOverlay(const BasicArrangement<G>& a, const BasicArrangement<G>& b, bool with_vertices,
              const Context& context) {
    const Topology& of_a = a.subdivision().topology;
    const Topology& of_b = b.subdivision().topology;
    Curves<G> curves;
    curves.track_points = with_vertices;
    curves.add(a.subdivision(), 0);
    const Index first_of_b = curves.add(b.subdivision(), of_a.edge_count());
    Swept<G> swept = sweep(std::move(curves), context);
    const std::span<const Vertex> vertices = swept.vertex_of_point;
    Subdivision<G>& map = swept.subdivision;
    in_a = Provenance(map.topology, map.sources, of_a, 0,
                      vertices.first(with_vertices ? first_of_b : 0), with_vertices);
    in_b = Provenance(map.topology, map.sources, of_b, of_a.edge_count(),
                      vertices.subspan(with_vertices ? first_of_b : 0), with_vertices);
    const auto ancestor = [](const BasicArrangement<G>& input) {
      return Ancestor{input.subdivision().sources, input.subdivision().topology.edge_count(),
                      static_cast<Index>(input.curve_count())};
    };
    inherit_sources(map.sources, std::array{ancestor(a), ancestor(b)});
    result = {std::move(map), a.curve_count() + b.curve_count()};
  }

  BasicArrangement<G> result;
  Provenance in_a;
  Provenance in_b;
};

/// Returns a functor that gives each curve of an overlay its data from `a` or `b`. Curves keep
/// their data only if both inputs have the same type of curve data.
template <class A, class B>
auto curve_data_of(const A& a, const B& b) {
  return [&](CurveId curve) {
    if constexpr (std::is_same_v<typename A::CurveData, typename B::CurveData>) {
      const auto first_of_b = static_cast<Index>(a.curve_count());
      return index(curve) < first_of_b ? a[curve] : b[CurveId{index(curve) - first_of_b}];
    } else {
      return Nothing();
    }
  };
}

}  // namespace detail

/// Overlays two arrangements, giving each resulting face the value `merge(a_value, b_value)`.
///
/// 1. Every edge of either input is covered by edges of the result, which name the same curves. The
///    curves of `a` keep their numbers, and `a.curve_count()` is added to the numbers of `b`'s.
/// 2. `merge` is called once per face, in face order, on the calling thread.
///
/// For example:
///
///     overlay(forest, rain, [](Tree t, double mm) { return t == Tree::pine && mm > 1000; });
template <Geometry G, class A, class... As, class B, class... Bs,
          std::invocable<const A&, const B&> Merge>
auto overlay(const Arrangement<G, A, As...>& a, const Arrangement<G, B, Bs...>& b, Merge merge,
             const Context& context = {}) {
  detail::BareOverlay<G> bare(a, b, false, context);
  const auto on_face = [&](Face f) {
    return std::invoke(merge, a[bare.in_a.of(f)], b[bare.in_b.of(f)]);
  };
  const auto on_curve = detail::curve_data_of(a, b);
  return Arrangement<G, decltype(on_face({})), Nothing, Nothing, Nothing, decltype(on_curve({}))>(
      std::move(bare.result), detail::Overloaded{on_face, on_curve});
}

/// Overlays two arrangements, with data on edges and vertices as well as on faces. The vertex at
/// infinity, if there is one, gets a default-constructed value.
template <Geometry G, class... As, class... Bs, class OnFace, class OnEdge, class OnVertex>
auto overlay(const Arrangement<G, As...>& a, const Arrangement<G, Bs...>& b,
             Merges<OnFace, OnEdge, OnVertex> merges, const Context& context = {}) {
  using E = std::decay_t<std::invoke_result_t<OnEdge&, Edge, Edge>>;
  using V = std::decay_t<std::invoke_result_t<OnVertex&, Vertex, Vertex>>;
  detail::BareOverlay<G> bare(a, b, true, context);
  const Vertex infinity = bare.result.subdivision().infinity();
  const auto on_face = [&](Face f) { return merges.face(bare.in_a.of(f), bare.in_b.of(f)); };
  const auto on_edge = [&](Edge e) -> E {
    const Location x = bare.in_a.of(e);
    const Location y = bare.in_b.of(e);
    if (const Face* f = std::get_if<Face>(&x)) return merges.edge(*f, std::get<Edge>(y));
    if (const Face* f = std::get_if<Face>(&y)) return merges.edge(std::get<Edge>(x), *f);
    return merges.edge(std::get<Edge>(x), std::get<Edge>(y));
  };
  const auto on_pairing = [&]<class X, class Y>(X x, Y y) -> V {
    constexpr bool has_vertex = std::is_same_v<X, Vertex> || std::is_same_v<Y, Vertex>;
    if constexpr (has_vertex || (std::is_same_v<X, Edge> && std::is_same_v<Y, Edge>)) {
      return merges.vertex(x, y);
    } else {
      throw Error(ErrorCode::internal, "an overlay has a vertex that neither input explains");
    }
  };
  const auto on_vertex = [&](Vertex v) -> V {
    if constexpr (std::is_default_constructible_v<V>) {
      if (v == infinity) return V();
    }
    return std::visit(on_pairing, bare.in_a.of(v), bare.in_b.of(v));
  };
  const auto on_curve = detail::curve_data_of(a, b);
  return Arrangement<G, decltype(on_face({})), E, V, Nothing, decltype(on_curve({}))>(
      std::move(bare.result), detail::Overloaded{on_face, on_edge, on_vertex, on_curve});
}

}  // namespace acetate
