#include "acetate/detail/planning/extents.hpp"

#include <atomic>
#include <numbers>

#include "acetate/detail/support/parallel.hpp"

namespace acetate::detail {
namespace {

/// An arc bulges towards a pole. Between two points at one latitude it reaches the latitude whose
/// tangent is theirs divided by the cosine of half the longitude between them.
Bounds widened_for_arcs(Bounds box) {
  constexpr double radians = std::numbers::pi / 180;
  constexpr double slack = 1e-9;  // In degrees: far more than the error of the functions below.
  const double width = box.high[0] - box.low[0];
  if (width > 179) return {{-180, -90, 0}, {180, 90, 0}};
  const auto reach = [&](double latitude) {
    const double bulged = std::atan(std::tan(latitude * radians) / std::cos(width / 2 * radians));
    return std::max(latitude, bulged / radians) + slack;
  };
  box.low[1] = -reach(-box.low[1]);
  box.high[1] = reach(box.high[1]);
  if (box.low[0] <= -180 || box.high[0] >= 180 || box.low[1] <= -90 || box.high[1] >= 90) {
    box.low[0] = -180;
    box.high[0] = 180;
  }
  return box;
}

/// In plain doubles, which is good enough for an estimate.
int winding_round(std::span<const XY> ring, XY p) {
  int winding = 0;
  XY from = ring.back();
  for (const XY to : ring) {
    if ((from.y <= p.y) != (to.y <= p.y)) {
      const double side = (to.x - from.x) * (p.y - from.y) - (to.y - from.y) * (p.x - from.x);
      if (to.y > from.y ? side > 0 : side < 0) winding += to.y > from.y ? 1 : -1;
    }
    from = to;
  }
  return winding;
}

bool seems_to_cover(const Shapes& layer, const PolygonExtents& extents, Index feature, XY p) {
  int total = 0;
  for (Index r = layer.first_ring(feature); r < layer.first_ring(feature + 1); ++r) {
    if (!extents.of_ring[r].meets({{p.x, p.y, 0}, {p.x, p.y, 0}})) continue;
    const int winding = winding_round(layer.ring(r), p);
    const Role role = layer.role(r);
    total += role == Role::loose  ? winding
             : role == Role::hole ? -std::abs(winding)
                                  : std::abs(winding);
  }
  return total != 0;
}

}  // namespace

Bounds extent_of(std::span<const XY> points, Surface surface) {
  if (points.empty()) return {};
  XY low = points.front();
  XY high = low;
  for (const XY p : points) {
    low = {std::min(low.x, p.x), std::min(low.y, p.y)};
    high = {std::max(high.x, p.x), std::max(high.y, p.y)};
  }
  const Bounds box{{low.x, low.y, 0}, {high.x, high.y, 0}};
  return surface == Surface::sphere ? widened_for_arcs(box) : box;
}

PolygonExtents::PolygonExtents(const Shapes& layer, Surface surface)
    : of_ring(layer.ring_count()), of_feature(layer.feature_count()) {
  const auto measure = [&](Index f) {
    for (Index r = layer.first_ring(f); r < layer.first_ring(f + 1); ++r)
      of_feature[f].add(of_ring[r] = extent_of(layer.ring(r), surface));
  };
  parallel_for(layer.feature_count(), measure, layer.feature_count() / 16 + 64);
}

bool lies_deep(const Shapes& layer, const PolygonExtents& extents, std::size_t depth) {
  constexpr std::size_t sample_size = 128;
  const Array<XY>& vertices = layer.rings().items;
  if (vertices.empty() || layer.feature_count() <= depth) return false;
  std::vector<XY> sample;
  for (std::uint64_t i = 1; i <= sample_size; ++i)
    sample.push_back(vertices[(i * 0x9E3779B97F4A7C15 >> 32) * vertices.size() >> 32]);
  std::ranges::sort(sample);
  // The count only grows, so stopping early cannot change the answer.
  std::atomic<std::size_t> covered = 0;
  parallel_for(layer.feature_count(), [&](Index f) {
    const Bounds& box = extents.of_feature[f];
    for (auto p = std::ranges::lower_bound(sample, box.low[0], {}, &XY::x);
         p != sample.end() && p->x <= box.high[0] && covered < depth * sample_size; ++p) {
      if (box.low[1] <= p->y && p->y <= box.high[1] && seems_to_cover(layer, extents, f, *p))
        ++covered;
    }
  });
  return covered >= depth * sample_size;
}

}  // namespace acetate::detail
