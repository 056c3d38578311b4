#pragma once

#include "acetate/detail/sweep/segments.hpp"

namespace acetate::detail {

/// A part of the sweep that can be done alone: from just after site `begin - 1` up to and including
/// site `end - 1`. The last slab goes on to the right side of the surface.
struct Slab {
  Index begin;
  Index end;
  std::vector<Index> entering;  ///< The segments that the sweep line crosses at the start.
};

/// Cuts the sites into `wanted` slabs. If `wanted` is zero, makes as many slabs as are worth the
/// cost of sorting the segments that enter them.
std::vector<Slab> plan_slabs(const Segments& segments, std::size_t wanted);

/// What the sweep of one slab found. Edges have local numbers. The edges that enter the slab come
/// first, bottom to top, and the edges that start in it follow in order.
struct SlabLog {
  struct Event {
    Index site;      ///< `no_index` at a crossing that is not a site.
    Index arriving;  ///< How many edges end here. They are next in `arrivals`.
    Index leaving;   ///< How many edges start here. They take the next local numbers.
    Index below;     ///< The edge below, or `no_index`.
    Index above;
  };

  /// An event on a side of the parameter rectangle.
  struct BorderEvent {
    Index event;
    Border border;
  };

  Index entering = 0;
  std::vector<Index> entering_segments;
  Array<Event> events;
  std::vector<BorderEvent> border_events;
  Array<Index> arrivals;
  Array<Index> segment_of;   ///< For each edge that starts here, the segment that supports it.
  std::vector<Index> exits;  ///< The edges that go on into the next slab, bottom to top.

  /// The edges along which several segments overlap, and those segments.
  std::vector<Index> overlapped_edges;
  Lists<Index> overlaps;
};

}  // namespace acetate::detail
