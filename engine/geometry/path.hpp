#pragma once

#include <span>
#include <vector>

#include "acetate/engine/numeric/xy.hpp"

namespace acetate {

/// A curve as users give it: a point, a segment, a polyline or, for `OpenPlane`, a line or a ray.
struct Path {
  Path(std::initializer_list<XY> through) : points(through) {}
  explicit Path(std::span<const XY> through) : points(through.begin(), through.end()) {}

  static Path ray(XY from, XY through) { return {{from, through}, false, true}; }
  static Path line(XY through, XY and_through) { return {{through, and_through}, true, true}; }

  std::vector<XY> points;
  bool open_start = false;  ///< Its first segment goes on backward for ever.
  bool open_end = false;

 private:
  Path(std::initializer_list<XY> through, bool start, bool end)
      : points(through), open_start(start), open_end(end) {}
};

}  // namespace acetate
