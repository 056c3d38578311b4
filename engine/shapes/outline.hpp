#pragma once

#include <bit>
#include <string>

#include "acetate/engine/layers/wkb.hpp"

namespace acetate::detail {

/// The coordinates of one output geometry, which consists of points, of lines or of polygons. A
/// polygon is a shell, anticlockwise, followed by its holes, clockwise.
struct Outline {
  int dimension = 2;
  bool is_curved = false;  ///< It is written as a curved type, even if it has no arc.

  /// The rings, lines or points. A ring ends with a repeat of its first point.
  Strings rings;

  /// The index in `rings` of each polygon's shell, followed by the number of rings.
  std::vector<Index> polygon_starts = {0};

  [[nodiscard]] std::size_t polygon_count() const { return polygon_starts.size() - 1; }
  [[nodiscard]] std::size_t part_count() const {
    return dimension == 2 ? polygon_count() : rings.size();
  }
};

static_assert(std::endian::native == std::endian::little, "coordinates are copied as they lie");

/// The WKB type for one part of the outline, such as Polygon.
GeometryType single_type(const Outline& outline);

/// The WKB type for any number of its parts, such as MultiPolygon.
GeometryType multiple_type(const Outline& outline);

/// The single type if the outline has exactly one part, and otherwise the multiple type.
GeometryType plainest_type(const Outline& outline);

template <class T>
void append_bytes(std::string& out, const T& value) {
  out.append(reinterpret_cast<const char*>(&value), sizeof value);
}

/// Appends the outline as little-endian ISO WKB. `type` must be its `multiple_type` or, if it has
/// exactly one part, its `single_type`.
void append_wkb(std::string& out, const Outline& outline, GeometryType type);

}  // namespace acetate::detail
