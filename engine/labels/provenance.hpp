#pragma once

#include "acetate/detail/topology/subdivision.hpp"

namespace acetate::detail {

/// Where each element of an overlay lies in one of its inputs.
class Provenance {
 public:
  Provenance() = default;

  /// The input's edges are the overlay's curves from `first_curve` on, and `vertex_of_point` has
  /// what became of each of its vertices. Unless `in_full`, only faces can be asked for.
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
  Index edge_slots;   ///< How many of the overlay's curves are its edges.
  Index curve_count;  ///< How many curves of its own it has.
};

/// Makes an overlay's edges name the inputs' curves rather than their edges. Those of each input
/// are numbered after those of the one before, and any further curves of the overlay after them
/// all.
void inherit_sources(EdgeSources& sources, std::span<const Ancestor> inputs);

}  // namespace acetate::detail
