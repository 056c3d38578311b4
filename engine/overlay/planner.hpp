#pragma once

#include "acetate/detail/overlay/sheet_overlay.hpp"

namespace acetate::detail {

/// An arrangement from which the rows of an overlay can be selected, made in the cheapest way that
/// `OverlayOptions::planning` allows.
struct PlannedArrangement : MeasuredArrangement {
  /// If groups were united, so that a face names only the first feature of its group: each feature
  /// that has any area, from west to east, with that first feature.
  std::vector<std::pair<Index, Index>> group_members;
};

/// The plan depends on the layers and the options alone. `groups` is empty unless the caller will
/// dissolve its one layer. It then has, for each feature, the first feature of its group.
PlannedArrangement plan_and_arrange(std::vector<Shapes> layers, const OverlayOptions& options,
                                    std::span<const Index> groups, const Context& context);

}  // namespace acetate::detail
