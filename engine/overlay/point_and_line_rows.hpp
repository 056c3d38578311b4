#pragma once

#include "acetate/detail/overlay/overlay_options.hpp"

namespace acetate::detail {

/// The rows of a result that are points, and those that are lines.
///
/// 1. An edge or vertex is kept by the same rule as a face, if one of its sources is a line or a
///    point there. If only the first layer's ground is kept, that must be the first layer's.
/// 2. Lines are in the order and direction of the input, and are cut only where their sources
///    change.
/// 3. What lies on a border is in one row with the features on all sides, unless `each_side`.
/// 4. With `contacts`, so is what the operation keeps and no row of higher dimension holds.
std::array<Rows, 2> select_points_and_lines(const RoundedArrangement& map,
                                            const OverlayOptions& options, const Context& context);

}  // namespace acetate::detail
