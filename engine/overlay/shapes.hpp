#pragma once

#include <span>

#include "acetate/engine/numeric/xy.hpp"
#include "acetate/engine/support/lists.hpp"

namespace acetate {

/// What a ring is to its feature.
enum class Role : unsigned char {
  shell,  ///< Starts a polygon.
  hole,   ///< Is cut out of the polygon started last.

  /// One of several rings that, as in a shapefile, do not say which are holes. Together they
  /// enclose the points round which their windings do not cancel.
  loose,
};

/// The geometry of one layer's features, numbered from 0.
///
/// Any rings have one meaning, valid or not: a ring encloses the points it winds round a non-zero
/// number of times, a polygon is its shell less its holes, and a feature is the union of its parts.
///
///     Shapes layer;
///     layer.add_feature();
///     layer.add_ring({{0, 0}, {4, 0}, {0, 4}});
class Shapes {
 public:
  /// On the sphere a ring encloses its smaller side. If this is set, a shell encloses the side on
  /// its left instead, and a hole the side on its right.
  bool oriented = false;

  /// Starts a feature, which may stay empty.
  void add_feature() { first_ring_.push_back(ring_count()); }

  /// Adds a ring to the last feature. It may run either way and need not repeat its first point.
  /// Throws `ErrorCode::input` for a coordinate that is not finite.
  void add_ring(std::span<const XY> ring, Role role = Role::shell);
  void add_ring(std::initializer_list<XY> ring, Role role = Role::shell) {
    add_ring({ring.begin(), ring.size()}, role);
  }

  [[nodiscard]] std::uint32_t feature_count() const {
    return static_cast<std::uint32_t>(first_ring_.size());
  }
  [[nodiscard]] std::uint32_t ring_count() const { return rings_.size(); }
  [[nodiscard]] std::size_t point_count() const { return rings_.items.size(); }

  /// A feature's rings are those from its `first_ring` up to the next feature's.
  [[nodiscard]] std::uint32_t first_ring(std::uint32_t feature) const {
    return feature < feature_count() ? first_ring_[feature] : ring_count();
  }

  /// Without the closing point.
  [[nodiscard]] std::span<const XY> ring(std::uint32_t number) const { return rings_[number]; }
  [[nodiscard]] Role role(std::uint32_t ring) const { return roles_[ring]; }

 private:
  detail::Lists<XY> rings_;
  std::vector<Role> roles_;
  std::vector<std::uint32_t> first_ring_;
};

}  // namespace acetate
