// s2_overlay A B: intersects each pair of features whose bounds meet, with S2BooleanOperation, on
// every core. It writes nothing.

#include <s2/s2boolean_operation.h>
#include <s2/s2builderutil_s2polygon_layer.h>
#include <s2/s2polygon.h>

#include <atomic>
#include <boost/geometry.hpp>
#include <cstdio>

#include "acetate/detail/support/parallel.hpp"
#include "stopwatch.hpp"

namespace {

using namespace acetate;
using detail::Index;
using Polygons = std::vector<std::unique_ptr<S2Polygon>>;
namespace bg = boost::geometry;
using Box = bg::model::box<bg::model::point<double, 2, bg::cs::cartesian>>;

Polygons build(const Shapes& shapes) {
  Polygons polygons(shapes.feature_count());
  const auto build_one = [&](Index f) {
    std::vector<std::unique_ptr<S2Loop>> loops;
    for (Index r = shapes.first_ring(f); r < shapes.first_ring(f + 1); ++r) {
      std::vector<S2Point> points;
      for (const XY p : shapes.ring(r)) points.push_back(S2LatLng::FromDegrees(p.y, p.x).ToPoint());
      points.erase(std::unique(points.begin(), points.end()), points.end());
      loops.emplace_back(std::make_unique<S2Loop>(points, S2Debug::DISABLE))->Normalize();
    }
    polygons[f] = std::make_unique<S2Polygon>(std::move(loops), S2Debug::DISABLE);
  };
  detail::parallel_for(polygons.size(), build_one, 64);
  return polygons;
}

Box box_of(const S2Polygon& polygon) {
  const S2LatLngRect bound = polygon.GetRectBound();
  const S1Interval longitudes = bound.lng().is_inverted() ? S1Interval::Full() : bound.lng();
  return {{longitudes.lo(), bound.lat().lo()}, {longitudes.hi(), bound.lat().hi()}};
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 3) return 2;
  bench::Stopwatch watch;
  const std::array shapes = {bench::read_shapes(argv[1]), bench::read_shapes(argv[2])};
  const double reading = watch.lap();
  const Polygons a = build(shapes[0]);
  const Polygons b = build(shapes[1]);
  std::vector<std::pair<Box, Index>> boxes;
  for (Index j = 0; j < b.size(); ++j) boxes.emplace_back(box_of(*b[j]), j);
  const bg::index::rtree<std::pair<Box, Index>, bg::index::linear<16>> tree(boxes);

  std::atomic<long> rows = 0;
  detail::parallel_tasks(a.size(), [&](Index i) {
    for (auto it = tree.qbegin(bg::index::intersects(box_of(*a[i]))); it != tree.qend(); ++it) {
      S2Polygon piece;
      piece.set_s2debug_override(S2Debug::DISABLE);
      S2BooleanOperation operation(S2BooleanOperation::OpType::INTERSECTION,
                                   std::make_unique<s2builderutil::S2PolygonLayer>(&piece));
      S2Error error;
      if (operation.Build(a[i]->index(), b[it->second]->index(), &error) && !piece.is_empty())
        ++rows;
    }
  });
  std::printf("read %.2f s, overlay %.2f s, %ld rows\n", reading, watch.lap(), rows.load());
  std::fflush(stdout);
  std::_Exit(0);
}
