#pragma once

#include "acetate/io/model/layer.hpp"

namespace acetate::io {

/// Throws `ErrorCode::input`, naming the feature, if an edge has no meaning on the sphere.
void check_for_sphere(const Layer& layer);

/// Finds what looks wrong in longitudes and latitudes, as a layer is read.
class LongitudeCheck {
 public:
  void add_features(const Layer& features, const detail::Ellipsoid& ellipsoid);

  /// If some coordinates cannot be longitudes and latitudes; or else, if there are edges that a
  /// flat overlay probably takes the wrong way round the globe.
  [[nodiscard]] std::optional<std::string> notice(const LayerInfo& layer, bool is_flat) const;

 private:
  FeatureCounter out_of_range_;
  FeatureCounter with_long_edges_;
};

}  // namespace acetate::io
