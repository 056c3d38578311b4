#pragma once

#include "acetate/engine/geometry/concept.hpp"
#include "acetate/engine/support/lists.hpp"
#include "acetate/engine/topology/topology.hpp"

namespace acetate::detail {

/// Which input curves run along each edge. Edges cut from one segment share a list.
struct EdgeSources {
  Table<Edge, Index> list_of;
  Lists<Source> lists;

  /// In ascending order. A curve that passes twice is listed twice.
  std::span<const Source> operator[](Edge e) const { return lists[list_of[e]]; }
};

/// The half-edge structure with its geometry: an arrangement before any data is put on it.
template <Geometry G>
struct Subdivision {
  Topology topology;
  Table<Vertex, typename G::Point> points;

  /// Most edges of a map are whole input segments, whose ends say all. They have no support.
  Table<Edge, Index> support_of;
  Array<typename G::Curve> supports;

  EdgeSources sources;

  [[nodiscard]] typename G::Curve curve(Edge e) const {
    if (support_of[e] != no_index) return supports[support_of[e]];
    return G::join(points[topology.left(e)], points[topology.right(e)]);
  }
};

}  // namespace acetate::detail
