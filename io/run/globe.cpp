#include "acetate/io/run/globe.hpp"

#include "acetate/engine/geometry/sphere/arcs.hpp"
#include "acetate/io/data/text.hpp"

namespace acetate::io {
namespace {

using detail::Index;

template <class Visit>
void for_each_edge(const Shapes& shapes, Index feature, Visit visit) {
  for (Index r = shapes.first_ring(feature); r < shapes.first_ring(feature + 1); ++r) {
    const std::span<const XY> ring = shapes.ring(r);
    for (std::size_t i = 0; i < ring.size(); ++i)
      visit(ring[i], ring[i + 1 < ring.size() ? i + 1 : 0]);
  }
}

template <class Test>
std::vector<Index> features_with_edge(const Shapes& shapes, Test test) {
  std::vector<Index> features;
  for (Index feature = 0; feature < shapes.feature_count(); ++feature) {
    bool found = false;
    for_each_edge(shapes, feature, [&](XY from, XY to) { found |= test(from, to); });
    if (found) features.push_back(feature);
  }
  return features;
}

double half_turn_of(const detail::Ellipsoid& figure) {
  return std::round(std::numbers::pi / figure.radians_per_unit);
}

}  // namespace

void check_for_sphere(const Layer& layer) {
  for (Index feature = 0; feature < layer.shapes.feature_count(); ++feature) {
    try {
      for_each_edge(layer.shapes, feature, [](XY from, XY to) { Sphere::corners(from, to); });
    } catch (const Error& error) {
      layer.blame(feature, error);
    }
  }
}

std::optional<std::string> notice_of_long_edges(const Layer& layer,
                                                const detail::Ellipsoid& figure) {
  const double half_turn = half_turn_of(figure);
  const auto features = features_with_edge(layer.shapes, [&](XY from, XY to) {
    const bool along_pole = std::abs(from.y + to.y) >= half_turn;
    return std::abs(to.x - from.x) > half_turn && !along_pole;
  });
  if (features.empty()) return std::nullopt;
  return fmt::format(
      "{}: an edge spans more than 180 degrees of longitude in {} ({}); if it is meant "
      "to cross the antimeridian, use --sphere",
      layer.label(), counted(features.size(), "feature"), layer.name_features(features));
}

std::optional<std::string> notice_of_range(const Layer& layer, const detail::Ellipsoid& figure) {
  const double half_turn = half_turn_of(figure);
  const auto features = features_with_edge(layer.shapes, [&](XY p, XY) {
    return std::abs(p.x) > 3 * half_turn || std::abs(p.y) > 0.501 * half_turn;
  });
  if (features.empty()) return std::nullopt;
  return fmt::format(
      "{}: coordinates are far outside the range of longitude and latitude in {} ({}); is its CRS "
      "right?",
      layer.label(), counted(features.size(), "feature"), layer.name_features(features));
}

}  // namespace acetate::io
