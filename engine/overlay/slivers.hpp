#pragma once

#include "acetate/detail/shapes/areas.hpp"
#include "acetate/detail/support/bits.hpp"
#include "acetate/detail/support/disjoint_sets.hpp"
#include "acetate/engine/overlay/operation.hpp"

namespace acetate::detail {

/// Which ground goes to a neighbour. Zero is no limit.
struct SliverRules {
  double min_area = 0;
  double min_width = 0;    ///< A face is too narrow if no disc of this diameter fits in it.
  bool fill_gaps = false;  ///< Those under the same limits.

  /// Gives each overlap to one of its features, and fills every gap up to `max_gap`.
  bool clean = false;
  double max_gap = HUGE_VAL;

  explicit operator bool() const { return min_area > 0 || min_width > 0 || clean; }
};

/// What `absorb` changed.
struct Absorption {
  Bits<Face> faces;
  Covers covers_before;
  std::vector<double> feature_areas_before;

  std::size_t merged_faces = 0;
  std::size_t filled_gaps = 0;
  std::size_t settled_overlaps = 0;
};

/// Gives slivers, gaps and overlaps the labels of their neighbours. No geometry changes.
///
/// 1. A sliver goes to the neighbour with which it shares most border, from among those with one of
///    its features of the first layer if there are any. The smallest goes first.
/// 2. It goes only to ground that the operation keeps, so no gap opens and an island stays.
/// 3. No feature loses its last face, unless it is an overlap that another has as its last too.
Absorption absorb(RoundedArrangement& map, Areas& areas, Operation operation,
                  const SliverRules& rules, const Context& context);

/// The connected ground that an operation names alike, with what it drops as one more kind.
struct Regions {
  Regions(const RoundedArrangement& map, const Areas& face_areas, Operation operation);

  Partition partition;
  Lists<Index> faces;
  std::vector<double> areas;

  /// The dropped region that surrounds the rest, if any. The other dropped ones are gaps.
  Index outside = no_index;
};

/// Roughly how many faces are slivers, judged by the shape of a sample.
std::size_t estimate_slivers(const RoundedArrangement& map);

}  // namespace acetate::detail
