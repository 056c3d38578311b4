#pragma once

#include <bit>
#include <string>

#include "acetate/engine/numeric/xy.hpp"
#include "acetate/engine/support/lists.hpp"

namespace acetate::detail {

/// Polygons as coordinates. Each is a shell, anticlockwise, and then its holes, clockwise.
struct Outline {
  Lists<XY> rings;                          ///< Each closed by its first point.
  std::vector<Index> polygon_starts = {0};  ///< Into `rings`, with one more at the end.

  [[nodiscard]] std::size_t polygon_count() const { return polygon_starts.size() - 1; }
};

static_assert(std::endian::native == std::endian::little, "coordinates are copied as they lie");

enum class GeometryType : std::uint32_t { polygon = 3, multipolygon = 6 };

/// The type that holds any number of parts, and the plainest that holds these.
GeometryType multiple_type(const Outline& outline);
GeometryType plainest_type(const Outline& outline);

template <class T>
void append_bytes(std::string& out, const T& value) {
  out.append(reinterpret_cast<const char*>(&value), sizeof value);
}

/// Little-endian. For `GeometryType::polygon`, the outline must be a single polygon.
void append_wkb(std::string& out, const Outline& outline, GeometryType type);

}  // namespace acetate::detail
