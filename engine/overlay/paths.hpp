#pragma once

// The lines and points of a map, on their way into the sweep.

#include "acetate/detail/rounding/rounded_arrangement.hpp"

namespace acetate::detail {

/// Fills in `RoundedArrangement::paths` and what goes with it.
void gather_paths(RoundedArrangement& map, std::span<const Shapes> layers);

/// Fills in `RoundedArrangement::vanished_features`. `expected` has the polygons that should have
/// left something.
void find_vanished(RoundedArrangement& map, std::vector<bool> expected);

/// Returns the number of each item's point, or `no_index` for one that the sweep need not see.
template <Geometry G>
Array<Index> add_paths(const RoundedArrangement& map, Curves<G>& curves) {
  const Paths& paths = map.paths;
  const auto first_curve = static_cast<Index>(map.feature_of_ring.size());
  checked_count(first_curve + paths.items.size(), "curves");
  curves.track_points = paths.size() > 0;
  Array<Index> point_of(paths.items.size());
  std::size_t next = curves.points.size();
  for (Index item = 0; item < point_of.size(); ++item) {
    const bool is_seen =
        !paths.is_middle(item) &&
        (item == 0 || !map.is_quiet(item - 1) ||
         (!map.is_quiet(item) && item + 1 < paths.starts[map.path_of_item[item] + 1]));
    point_of[item] = is_seen ? static_cast<Index>(next++) : no_index;
  }
  resize_in_parallel(curves.points, checked_count(next, "vertices"));
  parallel_for(point_of.size(), [&](Index item) {
    if (point_of[item] != no_index) curves.points[point_of[item]] = G::point(paths.items[item]);
  });
  for (Index path = 0; path < paths.size(); ++path) {
    for (Index item = paths.starts[path]; item + 1 < paths.starts[path + 1]; ++item) {
      const XY* at = &paths.items[item];
      if (paths.is_middle(item + 1)) {
        curves.add(Path::arc(at[0], at[1], at[2]), first_curve + item);
      } else if (!paths.is_middle(item) && !map.is_quiet(item)) {
        curves.add_edge({point_of[item], at[0]}, {point_of[item + 1], at[1]}, first_curve + item);
      }
    }
  }
  return point_of;
}

}  // namespace acetate::detail
