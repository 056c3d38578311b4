#pragma once

#include "acetate/detail/overlay/rows.hpp"
#include "acetate/detail/overlay/slivers.hpp"

namespace acetate::detail {

/// How to get from layers to rows.
struct OverlayOptions {
  ArrangementOptions map{};
  Operation operation = Operation::union_;
  RowMode mode = RowMode::combinations;
  SliverRules slivers{};
  bool measured = true;  ///< Whether sizes and shares will be asked for.

  bool contacts = false;    ///< Also keep the lines and points at which features only touch.
  bool each_side = false;   ///< What lies on a border has a row for each feature there.
  bool polygonize = false;  ///< The rows are the faces that the inputs' edges enclose.
};

}  // namespace acetate::detail
