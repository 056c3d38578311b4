#pragma once

#include "acetate/detail/sweep/curves.hpp"

namespace acetate::detail {

/// An x-monotone piece between two sites, left to right. It need not be straight. A segment that
/// crosses the seam has `right < left`.
struct Segment {
  Index left;
  Index right;
  Index support;
};

/// The distinct pieces of the input, in order of their left ends. A border that two polygons share
/// is here once, with two sources.
struct Segments {
  Array<Segment> all;
  Array<Index> first_from;  ///< The first segment that starts at each site or later.
  Lists<Source> sources;
};

/// A piece that has been turned to run left to right.
struct DirectedPiece {
  Segment segment;
  Source source;
};

/// Sorts the pieces, merges equal ones and drops those whose two ends are one site.
Segments merge_pieces(Array<DirectedPiece> pieces, Index site_count);

}  // namespace acetate::detail
