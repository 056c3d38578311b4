#pragma once

#include "acetate/detail/rounding/rounded_arrangement.hpp"
#include "acetate/detail/shapes/outline.hpp"
#include "acetate/detail/support/bits.hpp"

namespace acetate::detail {

/// Draws sets of faces as valid OGC multipolygons. Each thread needs its own.
///
/// Faces that share an edge form one polygon, so its interior is connected. Its border is cut into
/// simple rings wherever it meets itself, and the ring with the earliest edge is the shell. No
/// geometry is tested. Each ring starts at its earliest edge, and rings and polygons come in the
/// order of those, so the drawing depends on nothing but the border.
///
/// On the sphere, polygons are drawn as RFC 7946 has them: cut at the antimeridian, and closed
/// along the top or bottom of the map where they reach a pole.
class PolygonBuilder {
 public:
  explicit PolygonBuilder(const RoundedArrangement& map);

  /// The result lasts until the next call.
  const Outline& build(std::span<const Index> faces);

 private:
  void collect_border(Face seed);
  void walk_from(Halfedge start);
  [[nodiscard]] Index place_of(Halfedge h) const;
  void close_ring(Index place);
  void add_polygon();
  void add_ring(std::span<const Halfedge> ring);
  bool add_curved_ring(std::span<const Halfedge> ring);

  const RoundedArrangement& map_;
  Bits<Face> chosen_;
  Bits<Face> unreached_;
  Bits<Halfedge> unwalked_;
  Bits<Index> on_path_;  ///< By `place_of`.
  std::vector<Face> frontier_;
  std::vector<Halfedge> border_;
  std::vector<Halfedge> path_;
  Lists<Halfedge> rings_;
  std::vector<Index> order_;
  Outline outline_;
};

}  // namespace acetate::detail
