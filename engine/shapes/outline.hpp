#pragma once

#include <bit>
#include <string>

#include "acetate/engine/layers/wkb.hpp"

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
