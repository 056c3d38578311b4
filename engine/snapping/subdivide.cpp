#include "acetate/detail/snapping/subdivide.hpp"

#include "acetate/detail/geometry/sphere/arcs.hpp"

namespace acetate::detail {
namespace {

/// Copies a layer, calling `add_between(from, to, points)` to append the new vertices of each edge.
/// Lines get interpolated Z and M at the new vertices.
template <class AddBetween>
Shapes subdivided(const Shapes& layer, const Context& context, AddBetween add_between) {
  Shapes dense;
  dense.oriented = layer.oriented;
  std::vector<XY> points;
  for (Index f = 0; f < layer.feature_count(); ++f) {
    context.check();
    dense.add_feature();
    for (Index r = layer.first_ring(f); r < layer.first_ring(f + 1); ++r) {
      const std::span<const XY> ring = layer.ring(r);
      points.clear();
      for (std::size_t i = 0; i < ring.size(); ++i) {
        points.push_back(ring[i]);
        add_between(ring[i], ring[(i + 1) % ring.size()], points);
      }
      dense.add_ring(points, layer.role(r));
    }
  }
  const Paths& old = layer.paths();
  Paths paths;
  std::vector<double> along;
  for (Index path = 0; path < old.size(); ++path) {
    points.assign(1, old[path].front());
    along.assign(1, 0);
    for (std::size_t i = 1; i < old[path].size(); ++i) {
      const XY from = old[path][i - 1];
      const XY to = old[path][i];
      add_between(from, to, points);
      const double length = arc_length(Unit::at(from), Unit::at(to));
      while (along.size() < points.size())
        along.push_back(static_cast<double>(i - 1) +
                        arc_length(Unit::at(from), Unit::at(points[along.size()])) / length);
      points.push_back(to);
      along.push_back(static_cast<double>(i));
    }
    paths.add_changed(old, path, points, along);
  }
  dense.set_paths(std::move(paths));
  return dense;
}

/// Appends the vertices that bisect an edge by longitude until no piece is too wide. An edge that
/// reaches or passes over a pole is left whole.
void halve(XY from, XY to, const Grid& grid, std::vector<XY>& points) {
  from = Sphere::normalise(from);
  to = Sphere::normalise(to);
  if (std::abs(std::remainder(grid.snap(to).x - grid.snap(from).x, 360)) <= 90) return;
  if (std::abs(from.y) == 90 || std::abs(to.y) == 90 || Sphere::corners(from, to).count != 1)
    return;
  // Projected from the centre onto a cylinder, the arc's point at the middle longitude is in the
  // direction of the sum of its two ends.
  const auto [low, high] = std::minmax(from, to);
  const double half = std::remainder(high.x - low.x, 360) / 2;
  const double slope =
      (std::tan(low.y * radians_per_degree) + std::tan(high.y * radians_per_degree)) /
      (2 * std::cos(half * radians_per_degree));
  const double short_of_pole = std::nextafter(90.0, 0);
  const XY middle{low.x + half,
                  std::clamp(std::atan(slope) / radians_per_degree, -short_of_pole, short_of_pole)};
  halve(from, middle, grid, points);
  points.push_back(middle);
  halve(middle, to, grid, points);
}

}  // namespace

Shapes densified(const Shapes& layer, double step, const Context& context) {
  return subdivided(layer, context, [step](XY from, XY to, std::vector<XY>& points) {
    const std::size_t first = points.size();
    densify(from, to, step, points);
    // An edge along a meridian keeps its longitude as written, +180 or -180, so that `frames_globe`
    // still recognises the frame of the map.
    for (std::size_t k = first; k < points.size() && from.x == to.x; ++k) points[k].x = to.x;
  });
}

Shapes split_wide_edges(const Shapes& layer, const Grid& grid, const Context& context) {
  return subdivided(layer, context, [&](XY from, XY to, std::vector<XY>& points) {
    halve(from, to, grid, points);
  });
}

}  // namespace acetate::detail
