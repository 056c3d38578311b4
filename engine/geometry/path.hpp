#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "acetate/engine/numeric/xy.hpp"

namespace acetate {

/// A curve as users give it: a point, a segment or a polyline; for `OpenPlane` also a line or a
/// ray; and for `Circular` also with arcs.
struct Path {
  Path(std::initializer_list<XY> through) : points(through) {}
  explicit Path(std::span<const XY> through) : points(through.begin(), through.end()) {}

  static Path ray(XY from, XY through) { return {{from, through}, false, true, {}}; }
  static Path line(XY through, XY and_through) { return {{through, and_through}, true, true, {}}; }
  static Path arc(XY from, XY through, XY to) { return {{from, through, to}, false, false, {1}}; }
  static Path circle(XY through, XY opposite) { return arc(through, opposite, through); }

  std::vector<XY> points;
  bool open_start = false;  ///< The first segment extends backward to infinity.
  bool open_end = false;    ///< The last segment extends forward to infinity.

  /// In ascending order, the positions of the points that are the middle of an arc from the point
  /// before to the point after.
  std::vector<std::uint32_t> middles;

 private:
  Path(std::initializer_list<XY> through, bool start, bool end, std::vector<std::uint32_t> arcs)
      : points(through), open_start(start), open_end(end), middles(std::move(arcs)) {}
};

}  // namespace acetate
