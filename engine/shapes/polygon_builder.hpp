#pragma once

#include "acetate/detail/rounding/rounded_arrangement.hpp"
#include "acetate/detail/shapes/outline.hpp"
#include "acetate/detail/support/bits.hpp"

namespace acetate::detail {

/// Builds valid OGC multipolygons from sets of faces. Each thread needs its own builder.
///
/// Each ring starts at its lowest-numbered half-edge, and rings and polygons come in the order of
/// those half-edges, so the result depends only on the border of the set.
///
/// On the sphere, polygons follow RFC 7946: they are cut at the antimeridian, and closed along the
/// top or bottom of the map where they reach a pole.
class PolygonBuilder {
 public:
  explicit PolygonBuilder(const RoundedArrangement& map);

  /// Builds the union of the faces, given in ascending order. The next call overwrites the result.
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
  Bits<Face> chosen_;        ///< The faces given to `build`.
  Bits<Face> unreached_;     ///< The chosen faces that are in no polygon yet.
  Bits<Halfedge> unwalked_;  ///< The border half-edges that the walk has not yet taken.
  Bits<Index> on_path_;      ///< The points of `path_`, numbered by `place_of`.
  std::vector<Face> frontier_;
  std::vector<Halfedge> border_;
  std::vector<Halfedge> path_;  ///< The walked half-edges that are in no ring yet.
  Lists<Halfedge> rings_;
  std::vector<Index> order_;
  Outline outline_;
};

}  // namespace acetate::detail
