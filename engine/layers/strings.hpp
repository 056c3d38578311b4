#pragma once

#include <algorithm>

#include "acetate/detail/support/lists.hpp"
#include "acetate/engine/numeric/xy.hpp"

namespace acetate {

/// The elevation and the measure that a point, or a vertex of a line, may have besides x and y.
struct ZM {
  double z = 0;
  double m = 0;
};

/// A view of the vertices of one ring, line or point.
struct Vertices {
  std::span<const XY> points;

  /// The indices in `points`, in ascending order, of the middle points of circular arcs. Each arc
  /// runs from the point before its middle to the point after.
  std::span<const std::uint32_t> middles{};

  std::span<const ZM> values{};  ///< The Z and M of each point, or empty.
  bool has_z = false;
  bool has_m = false;
};

namespace detail {

/// Many rings, linestrings or points in flat arrays, which take no room for arcs, Z or M unless
/// there are any. A vertex is known by its position: its index in `items`.
struct Strings : Lists<XY> {
  [[nodiscard]] bool is_middle(Index at) const { return at < middles.size() && middles[at]; }

  /// The position at which the segment or arc that begins at the position `start` ends.
  [[nodiscard]] Index segment_end(Index start) const {
    return start + (is_middle(start + 1) ? 2 : 1);
  }

  /// The Z and M of a vertex, or zeros if it has none.
  [[nodiscard]] ZM value(Index at) const { return at < values.size() ? values[at] : ZM(); }

  /// Interpolates Z and M at the fraction `part` of the way from a vertex to the next.
  [[nodiscard]] ZM value(Index at, double part) const;

  void add(const Vertices& string);
  void append(const Strings& other);
  void clear();

  /// These two functions add a vertex to the string being built, which `close` then ends.
  void push(XY p, ZM value);
  void push_middle(XY p);

  /// Which vertices are the middles of arcs, and the Z and M of each vertex. Either array may be
  /// shorter than `items`.
  std::vector<bool> middles;
  Array<ZM> values;
  bool has_z = false;
  bool has_m = false;
};

/// The lines and points of some features. A point is a string of one vertex.
struct Paths : Strings {
  [[nodiscard]] bool has_lines() const { return items.size() > size(); }

  /// Adds a copy of a path of `old` whose vertices are replaced by `points`. `along` says where
  /// each new vertex lies on the old path, whose vertex `i` is at `i`, so that Z and M can be
  /// interpolated.
  void add_changed(const Paths& old, Index path, std::span<const XY> points,
                   std::span<const double> along);

  Array<Index> features;  ///< The feature that each path belongs to, in ascending order.
};

}  // namespace detail
}  // namespace acetate
