#pragma once

#include <bit>
#include <string>

#include "acetate/engine/layers/strings.hpp"

namespace acetate::detail {

/// One geometry as coordinates: points, lines or polygons. A polygon is a shell, anticlockwise, and
/// then its holes, clockwise.
struct Outline {
  int dimension = 2;
  bool is_curved = false;  ///< Its type must allow for arcs, though it may have none.

  Strings rings;  ///< Or lines, or points. A ring is closed by its first point.
  std::vector<Index> polygon_starts = {0};  ///< Into `rings`, with one more at the end.

  [[nodiscard]] std::size_t polygon_count() const { return polygon_starts.size() - 1; }
  [[nodiscard]] std::size_t part_count() const {
    return dimension == 2 ? polygon_count() : rings.size();
  }
};

static_assert(std::endian::native == std::endian::little, "coordinates are copied as they lie");

/// The codes of ISO well-known binary, which adds 1000 for Z and 2000 for M.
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

constexpr GeometryType flat(GeometryType type) {
  return GeometryType{static_cast<std::uint32_t>(type) % 1000};
}
constexpr bool has_z(GeometryType type) { return static_cast<std::uint32_t>(type) / 1000 % 2 == 1; }
constexpr bool has_m(GeometryType type) { return static_cast<std::uint32_t>(type) >= 2000; }
constexpr bool is_curved(GeometryType type) { return flat(type) >= GeometryType::arcs; }

/// The types that hold one part of an outline's kind, any number of them, and just what it has.
GeometryType single_type(const Outline& outline);
GeometryType multiple_type(const Outline& outline);
GeometryType plainest_type(const Outline& outline);

template <class T>
void append_bytes(std::string& out, const T& value) {
  out.append(reinterpret_cast<const char*>(&value), sizeof value);
}

/// Little-endian. The type is one of those three, and the single one only for one part.
void append_wkb(std::string& out, const Outline& outline, GeometryType type);

}  // namespace acetate::detail
