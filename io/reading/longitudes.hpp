#pragma once

#include "acetate/io/model/layer.hpp"

namespace acetate::io {

/// Throws `ErrorCode::input`, naming the feature, if an edge has no meaning on the sphere.
void check_for_sphere(const Layer& layer);

/// Looks for suspicious longitudes and latitudes while a layer is read.
class LongitudeCheck {
 public:
  void add_features(const Layer& features, const detail::Ellipsoid& ellipsoid);

  /// Returns a notice if some coordinates are out of range or, for a planar overlay, if some edges
  /// are probably meant to cross the antimeridian.
  [[nodiscard]] std::optional<std::string> notice(const LayerInfo& layer, bool is_flat) const;

 private:
  FeatureCounter out_of_range_;
  FeatureCounter with_long_edges_;
};

}  // namespace acetate::io
