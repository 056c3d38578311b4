#pragma once

// Decides what input one part of a large job needs, so that its own edges and their labels come out
// exactly as they would in an overlay of the whole.
//
// This is domain decomposition with a halo. A part owns a range of x, its core. A rounded edge
// depends only on its two ends and on the vertices within rounding distance of it. So the part's
// edges are right if it has every segment near the segments that reach the core; that neighbourhood
// is the halo. The labels beside the edges are right if no winding number within the halo changes.
// So a stretch of a ring whose bounding box misses the halo may be replaced by its chord. Such
// stretches are found by bisection, at a cost of O(n log n) for a ring of n vertices.

#include "acetate/detail/rounding/rounded_arrangement.hpp"
#include "acetate/detail/support/box_tree.hpp"

namespace acetate::detail {

/// The range of x that belongs to a part. Each edge belongs to the part that has its left end.
struct Core {
  double west;
  double east;

  [[nodiscard]] bool owns(double x) const { return west <= x && x < east; }

  /// Whether the box's whole range of x is within the core.
  [[nodiscard]] bool holds(const Bounds& box) const {
    return west <= box.low[0] && box.high[0] < east;
  }
};

/// Computes boxes that are sure to contain geometry even after it is rounded or snapped to the
/// grid. On the sphere, only longitude is bounded.
struct Reach {
  /// A box round a ring and everything that it encloses.
  [[nodiscard]] Bounds of_ring(std::span<const XY> ring) const;

  /// A box round some points. In the plane it also contains the segments between them.
  [[nodiscard]] Bounds of_points(std::span<const XY> points) const;

  /// Whether a ring on the sphere may enclose longitudes outside `points`, the box of its vertices.
  [[nodiscard]] bool may_wrap(const Bounds& points) const;

  /// The x of a point. On the sphere it is reduced to the range from -180 to 180.
  [[nodiscard]] double x_of(XY p) const;

  Surface surface = Surface::plane;
  double grid = 0;
  bool oriented = false;
};

/// The region in which a part's input must be complete: its core, and the surroundings of the
/// segments that stick out of the core.
class Halo {
 public:
  /// A long diagonal segment is covered by several boxes, of about the size `step`.
  Halo(Core core, Reach reach, double step) : core_(core), reach_(reach), step_(step) {}

  [[nodiscard]] bool meets_core(const Bounds& box) const;

  /// Extends the halo round the segments of a ring that stick out of the core. Call it for every
  /// ring that crosses a side of the core, and then call `close` before `meets` or `trimmed`.
  void take_in(std::span<const XY> ring);
  void close() { tree_ = BoxTree(boxes_); }

  [[nodiscard]] bool meets(const Bounds& box) const;

  /// Returns a ring that equals `ring` within the halo, but has few vertices outside it. The result
  /// is empty if the ring's box misses the halo.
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
