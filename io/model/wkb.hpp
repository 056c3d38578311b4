#pragma once

// Geometry travels to the writers as little-endian well-known binary (WKB). This file reads that
// WKB and converts it to text.

#include <algorithm>
#include <cstring>
#include <limits>
#include <string>

#include "acetate/detail/shapes/outline.hpp"

namespace acetate::io {

using detail::append_bytes;
using detail::GeometryType;

struct Box {
  double west = std::numeric_limits<double>::infinity();
  double east = -std::numeric_limits<double>::infinity();
  double south = std::numeric_limits<double>::infinity();
  double north = -std::numeric_limits<double>::infinity();

  void add(XY p) { add(Box{p.x, p.x, p.y, p.y}); }
  void add(const Box& other) {
    west = std::min(west, other.west);
    east = std::max(east, other.east);
    south = std::min(south, other.south);
    north = std::max(north, other.north);
  }

  [[nodiscard]] bool is_empty() const { return west > east; }
};

/// Steps through WKB that Acetate itself made, so it checks neither bounds nor byte order.
class WkbCursor {
 public:
  explicit WkbCursor(std::string_view wkb) : at_(wkb.data()) {}

  GeometryType type() {
    ++at_;
    return last_type_ = take<GeometryType>();
  }
  [[nodiscard]] GeometryType last_type() const { return last_type_; }
  std::uint32_t count() { return take<std::uint32_t>(); }

  std::pair<XY, ZM> vertex() {
    return {take<XY>(),
            {has_z(last_type_) ? take<double>() : 0, has_m(last_type_) ? take<double>() : 0}};
  }

 private:
  template <class T>
  T take() {
    T value;
    std::memcpy(&value, at_, sizeof value);
    at_ += sizeof value;
    return value;
  }

  const char* at_;
  GeometryType last_type_{};
};

/// Append a geometry as WKT, or as GeoJSON coordinates, which have no M. Each coordinate has the
/// fewest digits that read back as the same double.
void append_wkt(std::string& out, std::string_view wkb);
void append_json_coordinates(std::string& out, std::string_view wkb);

/// The OGC name of a type, such as "MultiPolygon" or "PointZ".
std::string name(GeometryType type);

}  // namespace acetate::io
