#pragma once

#include "acetate/detail/sweep/slabs.hpp"
#include "acetate/detail/sweep/sweep.hpp"

namespace acetate::detail {

/// The arrangement that the slabs found, without its points and supports.
struct Stitched {
  Topology topology;
  VerticalNeighbours neighbours;
  EdgeSources sources;
  Table<Edge, Index> segment_of;

  /// For each slab, the site of each of its vertices in order, or `no_index` for a crossing.
  std::vector<Array<Index>> sites;

  /// The sites on the sides of the parameter rectangle, and the vertices they were merged into.
  std::vector<std::pair<Index, Vertex>> border_sites;
};

/// Joins the slabs without adding any vertex. If the left and right sides are identified, the first
/// slab is also joined to the last.
Stitched stitch(std::vector<SlabLog> logs, Lists<Source> segment_sources, Sides sides);

}  // namespace acetate::detail
