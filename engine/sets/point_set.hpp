#pragma once

#include <memory>

#include "acetate/engine/geometry/open_plane/open_plane.hpp"
#include "acetate/engine/layers/shapes.hpp"
#include "acetate/engine/topology/arrangement.hpp"

namespace acetate {

/// A Nef polygon: any set of points of the plane that can be made from half-planes by complement
/// and intersection.
///
/// 1. It is exact, may be unbounded, and has or lacks each point of its border.
/// 2. It is an immutable value: cheap to copy, and safe to share between threads.
///
/// For example:
///
///     const PointSet triangle = PointSet::polygon({{0, 0}, {4, 0}, {0, 4}});
///     const PointSet slit = triangle - PointSet(Path{{1, 1}, {2, 1}});
///     slit.contains({1.5, 1});  // False, but true of slit.closure().
class PointSet {
 public:
  /// Each face, edge and vertex says whether it is in the set.
  using Marks = Arrangement<OpenPlane, bool, bool, bool>;

  /// The empty set.
  PointSet();

  /// A point, segment, polyline, ray or line, with its ends.
  explicit PointSet(const Path& path);

  /// All the polygons, lines and points of a layer, with their borders.
  explicit PointSet(const Shapes& layer);

  /// The half-plane to the left of a directed line, and the polygon inside a ring. Both include
  /// their borders, which `interior` removes.
  static PointSet half_plane(XY from, XY to);
  static PointSet polygon(const std::vector<XY>& ring);

  friend PointSet operator~(const PointSet& a);
  friend PointSet operator&(const PointSet& a, const PointSet& b);
  friend PointSet operator|(const PointSet& a, const PointSet& b);
  friend PointSet operator-(const PointSet& a, const PointSet& b);
  friend PointSet operator^(const PointSet& a, const PointSet& b);
  friend bool operator==(const PointSet& a, const PointSet& b) { return (a ^ b).empty(); }

  [[nodiscard]] PointSet closure() const;
  [[nodiscard]] PointSet interior() const { return ~(~*this).closure(); }
  [[nodiscard]] PointSet boundary() const { return closure() - interior(); }
  [[nodiscard]] PointSet regularised() const { return interior().closure(); }

  [[nodiscard]] bool empty() const;
  [[nodiscard]] bool is_subset_of(const PointSet& other) const { return (*this - other).empty(); }
  [[nodiscard]] bool contains(XY point) const;

  /// The coarsest arrangement that shows the set. It has no history.
  [[nodiscard]] const Marks& arrangement() const { return *marks_; }

 private:
  static PointSet simplified(Marks marks);
  static PointSet combine(const PointSet& a, const PointSet& b, bool (*rule)(bool, bool));

  std::shared_ptr<const Marks> marks_;
};

}  // namespace acetate
