#pragma once

#include <optional>

#include "acetate/engine/rounding/map.hpp"

namespace acetate::detail {

/// The figure of the Earth, for coordinates that are longitude and latitude.
struct Ellipsoid {
  double radius;  ///< At the equator, in metres.
  double flattening;
  double radians_per_unit;
};

/// The areas of a map as it is written, in square metres on an ellipsoid or else in squared units.
struct Areas {
  Table<Face, double> of_face;  ///< Zero for a face that nothing covers.

  /// The sum of a feature's faces. So invalid features count by their meaning, and the shares of
  /// every feature add up to 1.
  std::vector<double> of_feature;

  [[nodiscard]] double of(std::span<const Face> faces) const {
    double sum = 0;
    for (const Face f : faces) sum += of_face[f];
    return sum;
  }
};

Areas measure(const Map& map, const std::optional<Ellipsoid>& ellipsoid);

}  // namespace acetate::detail
