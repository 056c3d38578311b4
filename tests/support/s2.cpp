#include "support/s2.hpp"

#include <s2/s2latlng.h>
#include <s2/s2polygon.h>
#include <s2/s2predicates.h>

namespace acetate::test {
namespace {

std::unique_ptr<S2Loop> loop_of(std::span<const XY> ring) {
  std::vector<S2Point> points;
  for (const XY given : ring) {
    const XY p = Sphere::normalise(given);
    const S2Point point =
        std::abs(p.y) == 90 ? S2Point(0, 0, p.y / 90) : S2LatLng::FromDegrees(p.y, p.x).ToPoint();
    if (points.empty() || point != points.back()) points.push_back(point);
  }
  if (points.size() > 1 && points.front() == points.back()) points.pop_back();
  return std::make_unique<S2Loop>(points, S2Debug::DISABLE);
}

S2Polygon smaller_side(std::span<const XY> ring) {
  auto loop = loop_of(ring);
  loop->Normalize();
  return S2Polygon(std::move(loop), S2Debug::DISABLE);
}

/// Scaled by a power of two, which is exact, to be no longer than S2's error bounds assume.
S2Point vector_of(XY degrees) {
  const auto [x, y, z] = Sphere::direction(Sphere::point(degrees));
  return S2Point(x, y, z) * std::ldexp(1, -std::ilogb(std::hypot(x, y, z)) - 1);
}

int orientation(const S2Point& a, const S2Point& b, const S2Point& c) {
  return s2pred::ExpensiveSign(a, b, c, /*perturb=*/false);
}

}  // namespace

PairAreas s2_areas(std::span<const XY> a, std::span<const XY> b) {
  const S2Polygon first = smaller_side(a);
  const S2Polygon second = smaller_side(b);
  S2Polygon both;
  both.set_s2debug_override(S2Debug::DISABLE);
  both.InitToIntersection(first, second);
  return {first.GetArea(), second.GetArea(), both.GetArea()};
}

bool s2_is_simple(std::span<const XY> ring) {
  const auto loop = loop_of(ring);
  S2Error error;
  return loop->num_vertices() >= 3 && !loop->FindValidationError(&error);
}

std::string s2_invalidity(const detail::Outline& outline) {
  for (std::size_t p = 0; p < outline.polygon_count(); ++p) {
    std::vector<std::unique_ptr<S2Loop>> loops;
    for (auto r = outline.polygon_starts[p]; r < outline.polygon_starts[p + 1]; ++r) {
      loops.push_back(loop_of(outline.rings[r]));
    }
    S2Polygon polygon;
    polygon.set_s2debug_override(S2Debug::DISABLE);
    polygon.InitOriented(std::move(loops));
    if (S2Error error; polygon.FindValidationError(&error)) return error.text();
  }
  return {};
}

double s2_area(const detail::Outline& outline) {
  double area = 0;
  for (detail::Index r = 0; r < outline.rings.size(); ++r)
    area += loop_of(outline.rings[r])->GetArea();
  return std::fmod(area, 4 * M_PI);
}

bool s2_finds_crossing(const detail::RoundedArrangement& map) {
  std::vector<std::pair<S2Point, S2Point>> edges;
  for (detail::Index e = 0; e < map.topology.edge_count(); ++e) {
    const S2Point c = vector_of(map.coordinates[map.topology.left(Edge{e})]);
    const S2Point d = vector_of(map.coordinates[map.topology.right(Edge{e})]);
    for (const auto& [a, b] : edges) {
      const int acb = orientation(a, c, b);
      if (acb != 0 && acb == orientation(b, d, a) && acb == orientation(c, b, d) &&
          acb == orientation(d, a, c)) {
        return true;
      }
    }
    edges.emplace_back(c, d);
  }
  return false;
}

}  // namespace acetate::test
