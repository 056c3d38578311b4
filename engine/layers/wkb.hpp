#pragma once

// Well-known binary, in: either byte order, ISO or PostGIS's extended form, straight or curved.
// Polygons lose their Z and M. Anything malformed throws `ErrorCode::input`.

#include <string_view>

#include "acetate/engine/geometry/path.hpp"
#include "acetate/engine/layers/shapes.hpp"

namespace acetate {

/// What a geometry held besides plain polygons.
struct WkbExtras {
  bool z_or_m = false;
  bool points_or_lines = false;
  std::int32_t srid = 0;
};

/// Adds a geometry as one feature.
WkbExtras add_wkb(Shapes& layer, std::string_view wkb);

/// Each point, line and ring of a geometry.
std::vector<Path> paths_of_wkb(std::string_view wkb);

namespace detail {

/// Adds a geometry to the last feature.
WkbExtras add_parts(Shapes& layer, std::string_view wkb);

}  // namespace detail
}  // namespace acetate
