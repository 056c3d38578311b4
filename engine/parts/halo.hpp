#pragma once

// What one part of a job must see to get its own edges exactly as a whole run would.
//
// A rounded edge depends only on its two ends and on the vertices within rounding distance of it.
// So a part that has every segment near those that reach its core, has the core's edges right. The
// labels beside them are right if no winding there changes, which leaves it free to cut across any
// stretch of a ring that keeps away.

#include "acetate/detail/rounding/rounded_arrangement.hpp"
#include "acetate/detail/support/box_tree.hpp"

namespace acetate::detail {

/// The range of x that belongs to a part. Each edge belongs to the part that has its left end.
struct Core {
  double west;
  double east;

  [[nodiscard]] bool owns(double x) const { return west <= x && x < east; }
  [[nodiscard]] bool holds(const Bounds& box) const {
    return west <= box.low[0] && box.high[0] < east;
  }
};

/// Says where geometry may be once it is rounded. On the sphere, only longitude is bounded.
struct Reach {
  /// Of a ring and all that it encloses.
  [[nodiscard]] Bounds of_ring(std::span<const XY> ring) const;

  /// Of some points, and in the plane of all between them.
  [[nodiscard]] Bounds of_points(std::span<const XY> points) const;

  /// Whether a ring on the sphere may enclose longitudes beyond those of its vertices.
  [[nodiscard]] bool may_wrap(const Bounds& points) const;

  [[nodiscard]] double x_of(XY p) const;

  Surface surface = Surface::plane;
  double grid = 0;
  bool oriented = false;
};

/// A core, and the surroundings of the segments that stick out of it.
class Halo {
 public:
  /// A diagonal segment is followed in boxes of about the size `step`.
  Halo(Core core, Reach reach, double step) : core_(core), reach_(reach), step_(step) {}

  [[nodiscard]] bool meets_core(const Bounds& box) const;

  /// To be called for every ring that crosses a side of the core, and then `close`.
  void take_in(std::span<const XY> ring);
  void close() { tree_ = BoxTree(boxes_); }

  [[nodiscard]] bool meets(const Bounds& box) const;

  /// A ring that is the same within the halo, with few vertices outside. It may have none.
  [[nodiscard]] std::vector<XY> trimmed(std::span<const XY> ring) const;

 private:
  void take_in_arc(XY a, XY b);
  void take_in_segment(XY a, XY b);
  void trim(std::span<const XY> stretch, std::vector<XY>& kept) const;

  Core core_;
  Reach reach_;
  double step_;
  std::vector<Bounds> boxes_;
  BoxTree tree_;
};

}  // namespace acetate::detail
