#pragma once

// Reads well-known binary (WKB): in either byte order, in ISO's or PostGIS's extended form,
// straight or curved. Polygons lose their Z and M. Anything malformed throws `ErrorCode::input`.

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

/// Adds a geometry to a layer as one new feature.
WkbExtras add_wkb(Shapes& layer, std::string_view wkb);

/// Returns a path for each point, line and ring of a geometry.
std::vector<Path> paths_of_wkb(std::string_view wkb);

namespace detail {

/// The type codes of ISO well-known binary, which adds 1000 for Z and 2000 for M.
enum class GeometryType : std::uint32_t {
  point = 1,
  line,
  polygon,
  multipoint,
  multiline,
  multipolygon,
  collection,
  arcs,
  compound_curve,
  curve_polygon,
  multicurve,
  multisurface
};

/// The same type without Z or M.
constexpr GeometryType flat(GeometryType type) {
  return GeometryType{static_cast<std::uint32_t>(type) % 1000};
}
constexpr bool has_z(GeometryType type) { return static_cast<std::uint32_t>(type) / 1000 % 2 == 1; }
constexpr bool has_m(GeometryType type) { return static_cast<std::uint32_t>(type) >= 2000; }
constexpr bool is_curved(GeometryType type) { return flat(type) >= GeometryType::arcs; }

/// Adds a geometry to the last feature.
WkbExtras add_parts(Shapes& layer, std::string_view wkb);

}  // namespace detail
}  // namespace acetate
