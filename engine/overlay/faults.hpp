#pragma once

#include "acetate/detail/overlay/overlay_result.hpp"

namespace acetate::detail {

/// What keeps one layer from being a coverage. Each fault is a row.
struct Faults {
  enum Kind : unsigned char { overlap, gap, invalid };
  static constexpr std::array<std::string_view, 3> names = {"overlap", "gap", "invalid"};

  /// The sources of a gap are the features round it. The cells of an invalid feature are all that
  /// it covers.
  Rows rows;
  std::vector<Kind> kinds;
  std::vector<XY>
      places;  ///< In the overlap or gap, or on its border; or where a feature goes wrong.
};

/// Gaps larger than the options's `max_gap` are taken to be meant.
Faults find_faults(const OverlayResult& result, const Context& context = {});

}  // namespace acetate::detail
