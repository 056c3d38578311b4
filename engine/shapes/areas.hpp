#pragma once

#include "acetate/detail/rounding/rounded_arrangement.hpp"

namespace acetate::detail {

/// The areas of a rounded arrangement: in square metres if it has an ellipsoid, or else in the
/// squared units of the coordinates, or steradians on the sphere.
struct Areas {
  Table<Face, double> of_face;  ///< Zero for an unbounded face.

  /// The total area of the faces that each feature covers. An invalid feature is thus measured by
  /// what it covers, and the shares of every feature add up to 1.
  std::vector<double> of_feature;

  [[nodiscard]] double of(std::span<const Index> faces) const {
    double sum = 0;
    for (const Index f : faces) sum += of_face[Face{f}];
    return sum;
  }
};

Areas measure(const RoundedArrangement& map, const Context& context = {});

/// A straight half-edge of a region's border, and a y near the region from which to measure.
struct RegionEdge {
  Halfedge along;
  double reference_y;
};

/// What each half-edge contributes to the area of the region on its left. The terms of a whole
/// border add up to the region's area, provided that all have the same `reference_y`.
std::vector<double> area_terms(const RoundedArrangement& map, std::span<const RegionEdge> edges);

/// Computes `Areas::of_feature` from the areas of the faces and the map's current covers.
std::vector<double> feature_areas(const RoundedArrangement& map, const Areas& areas);

}  // namespace acetate::detail
