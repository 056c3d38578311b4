#pragma once

// Stitches together the rows that cross the seams between the parts of a large job.
//
// A row that lies wholly within one part is closed, and that part finishes it. Any other row is
// open, and each part passes on the edges of its border that the part owns, uncut. Every edge has
// exactly one owner and is the same as in an overlay of the whole, so the edges from all parts form
// the row's complete border, and joining them adds no vertex. Joining costs one sweep of that
// border.

#include "acetate/detail/overlay/overlay_result.hpp"
#include "acetate/detail/parts/halo.hpp"
#include "acetate/detail/shapes/outline.hpp"

namespace acetate::detail {

/// An edge of a row's border, directed so that the row is on its left.
struct BorderEdge {
  XY from;
  XY to;

  /// The edge's place in sweep order. Rows are ordered by the least rank of their edges. Within one
  /// part a rank is a half-edge's number, and so is below 2^32.
  std::uint64_t rank;
};

/// The rows of one part, divided into closed and open rows.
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

/// Divides a part's rows into closed and open rows, and drops the open rows of whose border the
/// part owns no edge. `reaches` holds the box of each feature, as `Reach` computes it.
Division divide(const OverlayResult& result, const Rows& rows, Core core,
                std::span<const Bounds> reaches);

/// This part's contribution to the area of each feature that extends beyond the core. The
/// contributions of all parts add up to the feature's area. `levels` holds the y of one vertex of
/// each feature, and must be the same in all parts.
std::vector<double> partial_areas(const RoundedArrangement& map, Core core,
                                  std::span<const Bounds> reaches, std::span<const double> levels);

struct JoinedRow {
  std::uint64_t rank;
  double area;
  Outline outline;
};

/// Builds the rows that a complete border encloses: one row or, in the mode `faces`, one row for
/// each connected area.
std::vector<JoinedRow> join_border(std::span<const BorderEdge> border,
                                   const OverlayOptions& options, const Context& context);

}  // namespace acetate::detail
