#pragma once

#include "acetate/detail/rounding/rounded_arrangement.hpp"

namespace acetate::detail {

/// The areas of a map as it is written, in square metres on an ellipsoid or else in squared units.
struct Areas {
  Table<Face, double> of_face;  ///< Zero for an unbounded face.

  /// The sum of a feature's faces. So invalid features count by their meaning, and the shares of
  /// every feature add up to 1.
  std::vector<double> of_feature;

  [[nodiscard]] double of(std::span<const Index> faces) const {
    double sum = 0;
    for (const Index f : faces) sum += of_face[Face{f}];
    return sum;
  }
};

Areas measure(const RoundedArrangement& map, const Context& context = {});

/// A half-edge of a straight-edged region's border, and a y near the region to measure from.
struct RegionEdge {
  Halfedge along;
  double reference_y;
};

/// What each adds to its region's area. Those of a whole border, with one y, add up to it.
std::vector<double> area_terms(const RoundedArrangement& map, std::span<const RegionEdge> edges);

/// `Areas::of_feature`, for the map's present covers.
std::vector<double> feature_areas(const RoundedArrangement& map, const Areas& areas);

}  // namespace acetate::detail
