#pragma once

#include <span>

#include "acetate/engine/layers/strings.hpp"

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
  void add_ring(const Vertices& ring, Role role);
  void add_ring(std::span<const XY> ring, Role role = Role::shell) {
    add_ring(Vertices{ring}, role);
  }
  void add_ring(std::initializer_list<XY> ring, Role role = Role::shell) {
    add_ring(std::span(ring.begin(), ring.size()), role);
  }

  /// Adds a line to the last feature or, if there is only one vertex, a point.
  void add_path(const Vertices& path);

  [[nodiscard]] std::uint32_t feature_count() const {
    return static_cast<std::uint32_t>(first_ring_.size());
  }
  [[nodiscard]] std::uint32_t ring_count() const { return rings_.size(); }
  [[nodiscard]] std::size_t point_count() const {
    return rings_.items.size() + paths_.items.size();
  }
  [[nodiscard]] bool has_arcs() const { return !rings_.middles.empty() || !paths_.middles.empty(); }

  /// The highest that any part has, or 2 if there is none.
  [[nodiscard]] int dimension() const;

  /// A feature's rings are those from its `first_ring` up to the next feature's.
  [[nodiscard]] std::uint32_t first_ring(std::uint32_t feature) const {
    return feature < feature_count() ? first_ring_[feature] : ring_count();
  }

  /// Without the closing point.
  [[nodiscard]] std::span<const XY> ring(std::uint32_t number) const { return rings_[number]; }
  [[nodiscard]] Role role(std::uint32_t ring) const { return roles_[ring]; }

  /// For Acetate's own use.
  [[nodiscard]] const detail::Strings& rings() const { return rings_; }
  [[nodiscard]] const detail::Paths& paths() const { return paths_; }
  void set_paths(detail::Paths paths) { paths_ = std::move(paths); }

 private:
  void check(const Vertices& string) const;

  detail::Strings rings_;
  detail::Paths paths_;
  std::vector<Role> roles_;
  std::vector<std::uint32_t> first_ring_;
};

namespace detail {

/// Calls `visit(points, dimension)` for each ring, line and point of a feature.
template <class Visit>
void for_each_string(const Shapes& shapes, Index feature, Visit visit) {
  for (Index r = shapes.first_ring(feature); r < shapes.first_ring(feature + 1); ++r)
    visit(shapes.ring(r), 2);
  const Paths& paths = shapes.paths();
  const auto [first, last] =
      std::equal_range(paths.features.begin(), paths.features.end(), feature);
  for (auto own = first; own != last; ++own) {
    const std::span<const XY> points =
        paths[static_cast<std::size_t>(own - paths.features.begin())];
    visit(points, points.size() > 1 ? 1 : 0);
  }
}

}  // namespace detail
}  // namespace acetate
