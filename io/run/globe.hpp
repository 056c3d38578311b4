#pragma once

#include "acetate/io/read/layer.hpp"

namespace acetate::io {

/// Throws `ErrorCode::input`, naming the feature, if an edge has no meaning on the sphere.
void check_for_sphere(const Layer& layer);

/// A notice if a layer of longitudes and latitudes has edges that a flat overlay probably takes the
/// wrong way round the globe.
std::optional<std::string> notice_of_long_edges(const Layer& layer,
                                                const detail::Ellipsoid& figure);

/// A notice if some coordinates cannot be longitudes and latitudes.
std::optional<std::string> notice_of_range(const Layer& layer, const detail::Ellipsoid& figure);

}  // namespace acetate::io
