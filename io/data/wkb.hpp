#pragma once

// Little-endian well-known binary, in two dimensions: how geometry travels to the writers.

#include <algorithm>
#include <cstring>
#include <limits>
#include <string>

#include "acetate/engine/rounding/outline.hpp"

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

/// Steps through WKB that Acetate itself made.
class WkbCursor {
 public:
  explicit WkbCursor(std::string_view wkb) : at_(wkb.data()) {}

  GeometryType type() {
    ++at_;
    return take<GeometryType>();
  }
  std::uint32_t count() { return take<std::uint32_t>(); }
  XY point() { return take<XY>(); }

 private:
  template <class T>
  T take() {
    T value;
    std::memcpy(&value, at_, sizeof value);
    at_ += sizeof value;
    return value;
  }

  const char* at_;
};

/// How nested lists of coordinates are written in a text format.
struct Notation {
  char open;
  char close;
  char between_ordinates;
  bool brackets_round_points;
};

inline constexpr Notation wkt_notation = {'(', ')', ' ', false};
inline constexpr Notation json_notation = {'[', ']', ',', true};

/// Writes the coordinates of a geometry, each with the fewest digits that give back its bits.
void append_coordinates(std::string& out, std::string_view wkb, const Notation& notation);

/// "Polygon" or "MultiPolygon".
std::string_view name(GeometryType type);

}  // namespace acetate::io
