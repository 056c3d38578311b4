#pragma once

#include "acetate/detail/shapes/areas.hpp"
#include "acetate/detail/support/bits.hpp"
#include "acetate/detail/support/disjoint_sets.hpp"
#include "acetate/engine/overlay/operation.hpp"

namespace acetate::detail {

/// Which regions are merged into a neighbour. A minimum of zero is no limit.
struct SliverRules {
  double min_area = 0;
  double min_width = 0;    ///< A region is too narrow if no disc of this diameter fits in it.
  bool fill_gaps = false;  ///< Also fill the gaps that are under those minimums.

  /// Gives each overlap to one of its features, and fills every gap up to `max_gap`.
  bool clean = false;
  double max_gap = HUGE_VAL;

  explicit operator bool() const { return min_area > 0 || min_width > 0 || clean; }
};

/// What `absorb` changed.
struct Absorption {
  Bits<Face> faces;  ///< The faces that have a new label.
  Covers covers_before;
  std::vector<double> feature_areas_before;

  std::size_t merged_faces = 0;
  std::size_t filled_gaps = 0;
  std::size_t settled_overlaps = 0;
};

/// Gives slivers, gaps and overlaps the labels of their neighbours. No geometry changes.
///
/// 1. A sliver goes to the neighbour with which it shares the longest border. Neighbours that have
///    one of the sliver's features of the first layer are preferred. The smallest sliver goes
///    first.
/// 2. A sliver goes only to a region that the operation keeps, so no gap opens and an island stays.
/// 3. No feature loses its last face, unless that face is an overlap and is another feature's last
///    face too.
Absorption absorb(RoundedArrangement& map, Areas& areas, Operation operation,
                  const SliverRules& rules, const Context& context);

/// The connected regions in which an operation names the same features, including the regions that
/// it drops, with their faces and areas.
struct Regions {
  Regions(const RoundedArrangement& map, const Areas& face_areas, Operation operation);

  Partition partition;
  Lists<Index> faces;
  std::vector<double> areas;

  /// The dropped region that surrounds all the others, if any. Every other dropped region is a gap.
  Index outside = no_index;
};

/// Estimates the number of thin faces, from the perimeters and areas of a sample.
std::size_t estimate_slivers(const RoundedArrangement& map);

}  // namespace acetate::detail
