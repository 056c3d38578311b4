#include "acetate/io/reading/longitudes.hpp"

#include "acetate/detail/geometry/sphere/arcs.hpp"

namespace acetate::io {
namespace {

using detail::Index;

/// Calls `visit(from, to)` for each edge of a feature. A point counts as an edge of zero length.
template <class Visit>
void for_each_edge(const Shapes& shapes, Index feature, Visit visit) {
  for_each_string(shapes, feature, [&](std::span<const XY> points, int dimension) {
    for (std::size_t i = 1; i < points.size(); ++i) visit(points[i - 1], points[i]);
    if (!points.empty()) visit(points.back(), dimension == 2 ? points.front() : points.back());
  });
}

}  // namespace

void check_for_sphere(const Layer& layer) {
  for (Index feature = 0; feature < layer.shapes.feature_count(); ++feature) {
    try {
      for_each_edge(layer.shapes, feature, [](XY from, XY to) { Sphere::corners(from, to); });
    } catch (const Error& error) {
      layer.rethrow_for_feature(feature, error);
    }
  }
}

void LongitudeCheck::add_features(const Layer& features, const detail::Ellipsoid& ellipsoid) {
  const double half_turn = std::round(std::numbers::pi / ellipsoid.radians_per_unit);
  for (Index feature = 0; feature < features.shapes.feature_count(); ++feature) {
    bool is_out = false;
    bool is_long = false;
    for_each_edge(features.shapes, feature, [&](XY from, XY to) {
      const bool along_pole = std::abs(from.y + to.y) >= half_turn;
      is_long |= std::abs(to.x - from.x) > half_turn && !along_pole;
      is_out |= std::abs(from.x) > 3 * half_turn || std::abs(from.y) > 0.501 * half_turn;
    });
    if (is_out) out_of_range_.add(features.fids[feature]);
    if (is_long) with_long_edges_.add(features.fids[feature]);
  }
}

std::optional<std::string> LongitudeCheck::notice(const LayerInfo& layer, bool is_flat) const {
  if (out_of_range_) {
    return fmt::format(
        "{}: coordinates are far outside the range of longitude and latitude in {}; "
        "is its CRS right?",
        layer.label(), out_of_range_.text("feature"));
  }
  if (!is_flat || !with_long_edges_) return std::nullopt;
  return fmt::format(
      "{}: an edge spans more than 180 degrees of longitude in {}; "
      "if it is meant to cross the antimeridian, use --sphere",
      layer.label(), with_long_edges_.text("feature"));
}

}  // namespace acetate::io
