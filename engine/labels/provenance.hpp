#pragma once

#include "acetate/detail/topology/subdivision.hpp"

namespace acetate::detail {

/// For an overlay of arrangements: the face, edge or vertex of one input that contains each face,
/// edge and vertex of the overlay.
class Provenance {
 public:
  Provenance() = default;

  /// The input's edges must be the overlay's curves from `first_curve` on. `vertex_of_point` holds
  /// the vertex of the overlay that each vertex of the input became. Unless `in_full` is set, only
  /// faces can be looked up.
  Provenance(const Topology& overlay, const EdgeSources& sources, const Topology& input,
             Index first_curve, std::span<const Vertex> vertex_of_point, bool in_full = true);

  [[nodiscard]] Face of(Face f) const { return faces_[f]; }
  [[nodiscard]] Location of(Edge e) const { return edges_[e]; }
  [[nodiscard]] Location of(Vertex v) const { return vertices_[v]; }

 private:
  Table<Face, Face> faces_;
  Table<Edge, Location> edges_;
  Table<Vertex, Location> vertices_;
};

/// An input of an overlay, for `inherit_sources`.
struct Ancestor {
  const EdgeSources& sources;
  Index edge_slots;   ///< The number of the overlay's curves that are edges of this input.
  Index curve_count;  ///< The number of curves that this input was built from.
};

/// Rewrites the sources of an overlay's edges, which name edges of the inputs, to name the curves
/// along those input edges. The curves of each input are numbered after the curves of the input
/// before. Any other curves of the overlay come last.
void inherit_sources(EdgeSources& sources, std::span<const Ancestor> inputs);

}  // namespace acetate::detail
