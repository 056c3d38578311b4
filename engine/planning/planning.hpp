#pragma once

#include "acetate/detail/support/array.hpp"

namespace acetate::detail {

/// What a caller can do without, and so which shorter ways to its rows the planner may take. By
/// default there is none: every edge is swept against every other.
struct Planning {
  /// For a caller that wants nothing but rows, their geometry and their history.
  static Planning for_rows() { return {true, true, 0}; }

  /// Features that cannot touch the result may be skipped, and their validity goes unchecked.
  bool may_cull = false;

  /// Masks, and the features of a group that is dissolved, may be replaced by their union.
  bool may_unite = false;

  /// This layer and later ones may be dealt into sheets. Each row then lies in one of several
  /// arrangements, so rows cannot be joined, and edges have no sources.
  Index first_dealt_layer = no_index;

  /// Otherwise only the faces' labels and areas are needed.
  bool needs_geometry = true;

  /// Takes each of those ways even where it does not pay, as the tests of their results must.
  bool is_eager = false;
};

/// What the planner did.
struct PlanReport {
  std::size_t culled_features = 0;
  std::size_t united_features = 0;
  std::size_t sheets = 0;
  Index last_dealt_layer = no_index;
};

}  // namespace acetate::detail
