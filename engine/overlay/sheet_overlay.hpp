#pragma once

#include "acetate/detail/overlay/overlay_options.hpp"
#include "acetate/detail/overlay/planned_layers.hpp"

namespace acetate::detail {

/// An arrangement with its areas, which are empty unless it was to be measured.
struct MeasuredArrangement {
  RoundedArrangement map;
  Areas areas;
  PlanReport plan;
};

/// For each layer, some of its features that have polygons, in ascending order.
using Selection = std::vector<std::vector<Index>>;

/// Overlays the selected features with those of the `dealt` layers in sheets. Returns the sheets'
/// arrangements side by side in one structure, in which every combination of features is on the
/// faces of a single sheet.
template <Geometry G>
MeasuredArrangement overlay_in_sheets(const PlannedLayers<G>& layers, const Selection& selection,
                                      std::span<const Index> dealt, const OverlayOptions& options,
                                      const Context& context);

/// Where a region starts in the order of the sweep: its first vertex, and the slope of its lowest
/// edge there.
struct SweepOrder {
  SweepOrder(XY first, XY next)
      : vertex(first), slope(std::atan2(next.y / 2 - first.y / 2, next.x / 2 - first.x / 2)) {}

  friend auto operator<=>(const SweepOrder&, const SweepOrder&) = default;

  XY vertex;
  double slope;
};

/// Puts the rows of an overlay in sheets in the order that one arrangement would give them,
/// except that rounding may decide between rows that start at the same vertex.
void order_west_to_east(const RoundedArrangement& map, Rows& rows);

}  // namespace acetate::detail
