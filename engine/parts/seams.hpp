#pragma once

// What a part finishes by itself, what it passes on, and how that is joined.
//
// Of a row that may go on in other parts, a part passes on the edges of the border that it owns,
// whole. Those of all parts are the row's border, so joining them adds no vertex.

#include "acetate/detail/overlay/overlay_result.hpp"
#include "acetate/detail/parts/halo.hpp"
#include "acetate/detail/shapes/outline.hpp"

namespace acetate::detail {

/// An edge of a row's border, which has the row on its left.
struct BorderEdge {
  XY from;
  XY to;
  std::uint64_t rank;  ///< Rows are in the order of their least ranks. A part's are below 2^32.
};

struct Division {
  struct Closed {
    Index row;
    Index rank;
  };
  struct Open {
    Index row;
    std::vector<BorderEdge> border;
  };

  std::vector<Closed> closed;
  std::vector<Open> open;
};

/// Sorts the rows that a part has found, and drops those that it has no edge of. `reaches` has
/// that of each feature.
Division divide(const OverlayResult& result, const Rows& rows, Core core,
                std::span<const Bounds> reaches);

/// For each feature that the core does not hold, a number. Those of all parts add up to its area.
/// `levels` has the y of a vertex of each, the same in all parts.
std::vector<double> partial_areas(const RoundedArrangement& map, Core core,
                                  std::span<const Bounds> reaches, std::span<const double> levels);

struct JoinedRow {
  std::uint64_t rank;
  double area;
  Outline outline;
};

/// The rows that have this border: one, or in the mode `faces` one for each connected area.
std::vector<JoinedRow> join_border(std::span<const BorderEdge> border,
                                   const OverlayOptions& options, const Context& context);

}  // namespace acetate::detail
