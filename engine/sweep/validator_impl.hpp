#pragma once

// Checks a subdivision against its geometry. A subdivision is valid exactly if sweeping its own
// edges and vertices gives it back: with no new vertex, the same order of edges round each vertex,
// and the same faces. The check costs one sweep.

#include "acetate/detail/sweep/sweep.hpp"

namespace acetate::detail {

template <Geometry G>
std::string check_edge_ends(const Subdivision<G>& subdivision) {
  const Topology& topology = subdivision.topology;
  for (const Edge e : live<Edge>(topology)) {
    const auto curve = subdivision.curve(e);
    for (const Vertex v : {topology.left(e), topology.right(e)}) {
      const auto& point = subdivision.points[v];
      if (G::border(point) == Border::none && G::side(curve, point) != Sign::zero) {
        return "edge " + std::to_string(index(e)) + " has an end that is not on its curve";
      }
    }
  }
  return {};
}

/// Compares a structure with the result of sweeping it, whose curve `e` is edge `e` of the
/// structure.
std::string compare_with_swept(const Topology& given, const Topology& swept,
                               const EdgeSources& sources, std::span<const Vertex> swept_vertex);

template <Geometry G>
std::string find_fault(const Subdivision<G>& subdivision) {
  if (std::string fault = find_fault(subdivision.topology); !fault.empty()) return fault;
  if (std::string fault = check_edge_ends(subdivision); !fault.empty()) return fault;
  Curves<G> curves;
  curves.track_points = true;
  curves.add(subdivision, 0);
  const Swept<G> swept = sweep(std::move(curves), {});
  return compare_with_swept(subdivision.topology, swept.subdivision.topology,
                            swept.subdivision.sources, swept.vertex_of_point);
}

}  // namespace acetate::detail
