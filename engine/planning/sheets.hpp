#pragma once

#include "acetate/detail/planning/extents.hpp"

namespace acetate::detail {

/// Deals boxes, none of them empty, into sheets within which no two meet. Returns the positions of
/// each sheet's boxes, in ascending order.
Lists<Index> deal_into_sheets(std::span<const Bounds> boxes);

/// A feature of another layer, which is swept whole with every sheet that comes near it.
struct Underlay {
  Bounds box;
  std::size_t vertices;
};

/// Estimates whether sweeping the `underlays` again and again costs less than the crossings and
/// labels of one arrangement, in a job that has this many `vertices`.
bool sheets_pay(std::span<const Bounds> boxes, std::span<const Underlay> underlays,
                std::size_t vertices);

}  // namespace acetate::detail
