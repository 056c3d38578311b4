#pragma once

// Builds an arrangement by a Bentley-Ottmann sweep that is cut into parallel slabs.
//
// 1. Sort the input points. The distinct points are called sites (`sites.hpp`).
// 2. Direct the pieces left to right and merge equal pieces into segments (`segments.hpp`).
// 3. Cut the sites into vertical slabs (`slabs.hpp`) and sweep each alone (`slab_sweep.hpp`).
// 4. Stitch the slabs' logs into one half-edge structure (`stitch.hpp`).
// 5. Attach the points and supports to its vertices and edges.
//
// For n pieces with k incidences at crossings this takes O((n + k) log n) time, plus a sort of the
// segments that enter each slab. The order of the segments on the sweep line depends only on where
// the line is. So a slab starts in the state in which the previous slab ends, and the result does
// not depend on the slabs.

#include "acetate/detail/sweep/sites.hpp"
#include "acetate/detail/sweep/slab_sweep.hpp"
#include "acetate/detail/sweep/stitch.hpp"

namespace acetate::detail {

template <Geometry G>
Array<DirectedPiece> direct_pieces(Array<Piece> pieces, const Sites<G>& sites) {
  Array<DirectedPiece> directed(checked_count(pieces.size(), "edges"));
  parallel_for(pieces.size(), [&](Index i) {
    const Piece& piece = pieces[i];
    const Index from = sites.site_of_point[piece.from];
    const Index to = sites.site_of_point[piece.to];
    bool is_forward = from < to;
    if constexpr (has_seam<G>) {
      is_forward = G::runs_forward(sites.points[from], sites.points[to]);
    }
    directed[i] = {{is_forward ? from : to, is_forward ? to : from, piece.support},
                   Source(piece.curve, is_forward)};
  });
  return directed;
}

/// Stores a support for each edge that is not the `join` of its two ends.
template <Geometry G>
void keep_supports(const SweepInput<G>& input, std::span<const std::uint8_t> is_cut,
                   Table<Edge, Index> segment_of, Subdivision<G>& subdivision) {
  const Array<Segment>& segments = input.segments.all;
  const auto is_kept = [&](Index s) { return is_cut[s] != 0 || segments[s].support != no_index; };
  std::vector<Index> offsets(block_count(segments.size()));
  parallel_blocks(segments.size(), [&](Index block, Index begin, Index end) {
    Index count = 0;
    for (Index s = begin; s < end; ++s) count += is_kept(s) ? 1 : 0;
    offsets[block] = count;
  });
  subdivision.supports.resize(counts_to_offsets(offsets));
  Array<Index> support_of_segment(segments.size());
  parallel_blocks(segments.size(), [&](Index block, Index begin, Index end) {
    for (Index s = begin, next = offsets[block]; s < end; ++s) {
      support_of_segment[s] = is_kept(s) ? next : no_index;
      if (is_kept(s)) subdivision.supports[next++] = input.curve(segments[s]);
    }
  });
  parallel_for(segment_of.size(),
               [&](Index e) { segment_of[Edge{e}] = support_of_segment[segment_of[Edge{e}]]; });
  subdivision.support_of = std::move(segment_of);
}

/// Moves the sites and crossings to their vertices. Fills `vertex_of_site` unless it is empty.
template <Geometry G>
Table<Vertex, typename G::Point> place_points(const Stitched& stitched,
                                              Array<typename G::Point> sites,
                                              std::vector<Array<typename G::Point>> crossings,
                                              std::span<Vertex> vertex_of_site) {
  Table<Vertex, typename G::Point> points;
  resize_in_parallel(points, stitched.topology.vertex_count());
  const auto place_site = [&](Index site, Vertex v) {
    points[v] = std::move(sites[site]);
    if (!vertex_of_site.empty()) vertex_of_site[site] = v;
  };
  std::vector<Index> offsets;
  for (const auto& slab : stitched.sites) offsets.push_back(static_cast<Index>(slab.size()));
  counts_to_offsets(offsets);
  parallel_tasks(offsets.size(), [&](Index slab) {
    Index v = offsets[slab];
    auto crossing = crossings[slab].begin();
    for (const Index site : stitched.sites[slab]) {
      if (site == no_index) {
        points[Vertex{v++}] = std::move(*crossing++);
      } else {
        place_site(site, Vertex{v++});
      }
    }
    release(crossings[slab]);
  });
  for (const auto& [site, v] : stitched.border_sites) place_site(site, v);
  return points;
}

/// The sweep up to, but not including, its stitching.
template <Geometry G>
struct SweptSlabs {
  SweepInput<G> input;
  Array<Index> site_of_point;  ///< Empty unless `Curves::track_points`.
  std::vector<SlabLog> logs{};
  std::vector<Array<typename G::Point>> crossings{};
  Array<std::uint8_t> is_cut{};
};

template <Geometry G>
SweptSlabs<G> sweep_slabs(Curves<G> curves, const Context& context) {
  context.report("sort", 0);
  Sites<G> sites = find_sites<G>(std::move(curves.points));
  context.report("sort", 0.6);
  const auto site_count = static_cast<Index>(sites.points.size());
  Array<DirectedPiece> pieces = direct_pieces(std::move(curves.pieces), sites);
  if (!curves.track_points) release(sites.site_of_point);
  SweptSlabs<G> swept{{std::move(sites.points), merge_pieces(std::move(pieces), site_count),
                       std::move(curves.supports)},
                      std::move(sites.site_of_point)};

  context.check();
  const std::vector<Slab> slabs = plan_slabs(swept.input.segments, context.slabs);
  swept.logs.resize(slabs.size());
  swept.crossings.resize(slabs.size());
  swept.is_cut.assign(swept.input.segments.all.size(), 0);
  std::atomic<Index> swept_sites = 0;
  parallel_tasks(slabs.size(), [&](Index i) {
    SweptSlab<G> slab = SlabSweep<G>(swept.input, slabs[i], swept.is_cut, context).run();
    swept.logs[i] = std::move(slab.log);
    swept.crossings[i] = std::move(slab.crossings);
    context.report("sweep", (swept_sites += slabs[i].end - slabs[i].begin) / (site_count + 1.0));
  });
  release(swept.input.segments.first_from);
  return swept;
}

template <Geometry G>
Swept<G> sweep(Curves<G> curves, const Context& context) {
  auto [input, site_of_point, logs, crossings, is_cut] = sweep_slabs(std::move(curves), context);
  Stitched stitched = stitch(std::move(logs), std::move(input.segments.sources), sides_of<G>());
  context.check();
  Swept<G> result;
  Subdivision<G>& map = result.subdivision;
  keep_supports(input, is_cut, std::move(stitched.segment_of), map);
  release(input.segments);
  Array<Vertex> vertex_of_site(site_of_point.empty() ? 0 : input.sites.size());
  map.points =
      place_points<G>(stitched, std::move(input.sites), std::move(crossings), vertex_of_site);
  for (const auto& [site, v] : stitched.border_sites)
    map.border_vertices[map.border_slot(map.points[v])] = v;
  for (const Index site : site_of_point) result.vertex_of_point.push_back(vertex_of_site[site]);
  result.subdivision.topology = std::move(stitched.topology);
  result.subdivision.sources = std::move(stitched.sources);
  result.neighbours = std::move(stitched.neighbours);
  return result;
}

}  // namespace acetate::detail
