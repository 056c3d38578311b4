#pragma once

#include "acetate/detail/overlay/rows.hpp"
#include "acetate/detail/overlay/slivers.hpp"
#include "acetate/detail/planning/planning.hpp"

namespace acetate::detail {

/// Everything that decides which rows an overlay makes from its layers.
struct OverlayOptions {
  ArrangementOptions map{};
  Operation operation = Operation::union_;
  RowMode mode = RowMode::combinations;
  SliverRules slivers{};
  bool measured = true;  ///< Whether sizes and shares will be asked for.

  bool contacts = false;    ///< Also keep the lines and points at which features only touch.
  bool each_side = false;   ///< A line or point on a border gets a row for each feature there.
  bool polygonize = false;  ///< The rows are the faces that the inputs' edges enclose.

  Planning planning{};
};

}  // namespace acetate::detail
