#pragma once

#include "acetate/detail/planning/extents.hpp"

namespace acetate::detail {

/// Deals boxes, none of them empty, into sheets within which no two meet. Returns the positions of
/// each sheet's boxes, in ascending order.
Lists<Index> deal_into_sheets(std::span<const Bounds> boxes);

}  // namespace acetate::detail
