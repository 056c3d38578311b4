#pragma once

#include <span>

#include "acetate/engine/layers/strings.hpp"

namespace acetate {

/// What a ring is to its feature.
enum class Role : unsigned char {
  shell,  ///< Starts a polygon.
  hole,   ///< Is cut out of the polygon started last.

  /// A ring that, as in a shapefile, is not marked as a shell or a hole. Consecutive loose rings
  /// together enclose the points round which their winding numbers do not add up to zero.
  loose,
};

/// The geometry of one layer's features, numbered from 0.
///
/// Rings have a defined meaning whether or not they are valid: a ring encloses the points it winds
/// round a non-zero number of times, a polygon is its shell less its holes, and a feature is the
/// union of its parts.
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

  /// The highest dimension of any part: 2 for rings, 1 for lines, 0 for points. An empty layer has
  /// dimension 2.
  [[nodiscard]] int dimension() const;

  /// The number of a feature's first ring. Its rings end just before `first_ring(feature + 1)`.
  [[nodiscard]] std::uint32_t first_ring(std::uint32_t feature) const {
    return feature < feature_count() ? first_ring_[feature] : ring_count();
  }

  /// The vertices of a ring, without a repeat of the first at the end.
  [[nodiscard]] std::span<const XY> ring(std::uint32_t number) const { return rings_[number]; }
  [[nodiscard]] Role role(std::uint32_t ring) const { return roles_[ring]; }

  /// These three functions are for Acetate's own use, and may change in any release.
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
