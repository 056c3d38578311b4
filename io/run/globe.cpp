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
  const double half_turn = std::round(std::numbers::pi / figure.radians_per_unit);
  std::vector<Index> features;
  for (Index feature = 0; feature < layer.shapes.feature_count(); ++feature) {
    bool found = false;
    for_each_edge(layer.shapes, feature, [&](XY from, XY to) {
      const bool along_pole = std::abs(from.y + to.y) >= half_turn;
      found |= std::abs(to.x - from.x) > half_turn && !along_pole;
    });
    if (found) features.push_back(feature);
  }
  if (features.empty()) return std::nullopt;
  return fmt::format(
      "{}: an edge spans more than 180 degrees of longitude in {} ({}); if it is meant "
      "to cross the antimeridian, use --sphere",
      layer.label(), counted(features.size(), "feature"), layer.name_features(features));
}

}  // namespace acetate::io
