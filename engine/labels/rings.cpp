#include "acetate/detail/labels/rings.hpp"

namespace acetate::detail {

bool frames_globe(std::span<const XY> ring) {
  // The distance run east along the top of the map, less the distance run east along the bottom.
  double width = 0;
  for (std::size_t i = 0; i < ring.size(); ++i) {
    const XY from = ring[i];
    const XY to = ring[(i + 1) % ring.size()];
    const bool along_pole = std::abs(from.y) == 90 && from.y == to.y;
    if (!along_pole && !(std::abs(from.x) == 180 && from.x == to.x)) return false;
    width += (to.x - from.x) * from.y / 90;
  }
  return std::abs(width) > 360;
}

FeatureNumbers::FeatureNumbers(std::span<const Shapes> layers) {
  for (const Shapes& layer : layers) {
    first_.push_back(checked_count(std::size_t{first_.back()} + layer.feature_count(), "features"));
  }
}

RingTable::RingTable(std::span<const Shapes> layers) : features(layers) {
  Index feature = 0;
  for (const Shapes& layer : layers) {
    rings.reserve(checked_count(rings.size() + layer.ring_count(), "rings"));
    for (Index f = 0; f < layer.feature_count(); ++f, ++feature) {
      const Index first = layer.first_ring(f);
      const Index end = layer.first_ring(f + 1);
      for (Index r = first; r < end; ++r) {
        const Role role = layer.role(r);
        const bool joins_last = role == Role::hole || (role == Role::loose && r > first &&
                                                       layer.role(r - 1) == Role::loose);
        if (!joins_last) ++part_count;
        const auto ring = layer.ring(r);
        rings.push_back(
            {feature, part_count - 1, role, end - first == 1, layer.oriented, frames_globe(ring)});
        if (!ring.empty() && std::ranges::adjacent_find(ring, std::not_equal_to()) == ring.end()) {
          point_rings.push_back({feature, ring.front()});
        }
      }
    }
  }
}

}  // namespace acetate::detail
