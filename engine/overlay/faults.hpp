#pragma once

#include "acetate/detail/overlay/overlay_result.hpp"

namespace acetate::detail {

/// The overlaps, gaps and invalid features that keep one layer from being a valid coverage.
struct Faults {
  enum Kind : unsigned char { overlap, gap, invalid };
  static constexpr std::array<std::string_view, 3> names = {"overlap", "gap", "invalid"};

  /// A row for each fault. The sources of a gap are the features round it. The cells of an invalid
  /// feature are all the faces that it covers.
  Rows rows;
  std::vector<Kind> kinds;

  /// For each fault, a point in the overlap or gap or on its border, or the place of a feature's
  /// first validity error.
  std::vector<XY> places;
};

/// Finds the faults of an overlay of one layer. A gap larger than `slivers.max_gap` in the result's
/// options is taken to be intended, and is not reported.
Faults find_faults(const OverlayResult& result, const Context& context = {});

}  // namespace acetate::detail
