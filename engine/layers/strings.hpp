#pragma once

#include <algorithm>

#include "acetate/detail/support/lists.hpp"
#include "acetate/engine/numeric/xy.hpp"

namespace acetate {

/// What a vertex of a line, or a point, may have besides its place.
struct ZM {
  double z = 0;
  double m = 0;
};

/// A string of vertices, as a view.
struct Vertices {
  std::span<const XY> points;

  /// In ascending order, the positions of the points that are the middle of a circular arc from the
  /// point before to the point after.
  std::span<const std::uint32_t> middles{};

  std::span<const ZM> values{};  ///< One for each point, or none.
  bool has_z = false;
  bool has_m = false;
};

namespace detail {

/// Rings, lines or points, in arrays that pay for arcs, Z and M only if there are any.
struct Strings : Lists<XY> {
  [[nodiscard]] bool is_middle(Index at) const { return at < middles.size() && middles[at]; }
  [[nodiscard]] Index segment_end(Index start) const {
    return start + (is_middle(start + 1) ? 2 : 1);
  }
  [[nodiscard]] ZM value(Index at) const { return at < values.size() ? values[at] : ZM(); }

  /// At a position between two items.
  [[nodiscard]] ZM value(Index at, double part) const;

  void add(const Vertices& string);
  void append(const Strings& other);
  void clear();

  /// Extend the string that is not yet closed.
  void push(XY p, ZM value);
  void push_middle(XY p);

  std::vector<bool> middles;  ///< These two may stop short of the last item.
  Array<ZM> values;
  bool has_z = false;
  bool has_m = false;
};

/// The lines and points of some features. A point is a string of one vertex.
struct Paths : Strings {
  [[nodiscard]] bool has_lines() const { return items.size() > size(); }

  /// Adds a path of `old` with other vertices, given with their positions along it.
  void add_changed(const Paths& old, Index path, std::span<const XY> points,
                   std::span<const double> along);

  Array<Index> features;  ///< Of each path, in ascending order.
};

}  // namespace detail
}  // namespace acetate
