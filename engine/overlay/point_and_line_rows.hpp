#pragma once

#include "acetate/detail/overlay/overlay_options.hpp"

namespace acetate::detail {

/// Selects the rows of a result that are points and the rows that are lines, and returns them in
/// that order.
///
/// 1. An edge or vertex is kept by the same rule as a face, provided that one of its sources is a
///    line along it or a point at it. If the operation keeps only what is in the first layer, that
///    source must belong to the first layer.
/// 2. Lines keep the order and direction of the input, and are cut only where their sources change.
/// 3. A line or point on a border between features is one row, with the features on all sides as
///    its sources. With `each_side`, it is a row for each of those features.
/// 4. With `contacts`, the edges and vertices where features only touch become rows too, if the
///    operation keeps them and no row of a higher dimension contains them.
std::array<Rows, 2> select_points_and_lines(const RoundedArrangement& map,
                                            const OverlayOptions& options, const Context& context);

}  // namespace acetate::detail
