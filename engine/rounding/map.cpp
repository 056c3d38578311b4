#include "acetate/engine/rounding/map.hpp"

#include "acetate/engine/geometry/plane/plane.hpp"
#include "acetate/engine/geometry/sphere/arcs.hpp"
#include "acetate/engine/overlay/validity.hpp"
#include "acetate/engine/rounding/rounding.hpp"

namespace acetate::detail {
namespace {

/// A ring from pole to pole and back, which encloses nothing.
Shapes antimeridian() {
  Shapes layer;
  layer.add_feature();
  layer.add_ring({{-180, -90}, {-180, 0}, {-180, 90}, {-180, 0}});
  return layer;
}

/// Done before the overlay, so that the new vertices fall under all its promises.
Shapes densified(const Shapes& layer, double step, const Context& context) {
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
        const XY next = ring[(i + 1) % ring.size()];
        const std::size_t first = points.size();
        densify(ring[i], next, step, points);
        // Keep to the same side of the map, so that its frame is still known for what it is.
        for (std::size_t k = first; k < points.size() && ring[i].x == next.x; ++k)
          points[k].x = next.x;
      }
      dense.add_ring(points, layer.role(r));
    }
  }
  return dense;
}

/// Flat maps cut the globe at the poles and at longitude 180 or, if they count from 0 to 360, at 0.
template <Geometry G>
bool is_on_cut(const typename G::Point& p) {
  if (G::surface != Surface::sphere) return false;
  const XY at = G::coordinates(p);
  return at.x == -180 || at.x == 0 || std::abs(at.y) == 90;
}

template <Geometry G>
void build(Map& map, const RingTable& rings, Curves<G> curves, const Grid& grid,
           const Context& context) {
  Swept<G> swept = sweep(std::move(curves), context);
  Subdivision<G>& core = swept.subdivision;
  map.exact = {core.topology.vertex_count(), core.topology.edge_count(),
               core.topology.face_count()};

  // Validity is judged before rounding, which may pinch a valid feature.
  Labels labels = label_faces(swept, rings, context);
  map.invalid_features =
      find_invalid_features(core.topology, core.sources, rings, labels,
                            [&](Vertex v) { return is_on_cut<G>(core.points[v]); });
  if (round_to_doubles(swept, grid, context)) labels = label_faces(swept, rings, context);
  release(swept.sightlines);

  map.coordinates.resize(core.points.size());
  parallel_for(core.points.size(), [&](Index v) {
    map.coordinates[Vertex{v}] = G::coordinates(core.points[Vertex{v}]);
  });
  map.topology = std::move(core.topology);
  map.sources = std::move(core.sources);
  map.covers = std::move(labels.covers);
}

template <Geometry G>
void build(Map& map, std::vector<Shapes> layers, const Grid& grid, const Context& context) {
  const RingTable rings(layers);
  Curves<G> curves = ring_curves<G>(layers);
  release(layers);
  build(map, rings, std::move(curves), grid, context);
}

}  // namespace

Map make_map(std::vector<Shapes> layers, const MapOptions& options, const Context& context) {
  Map map;
  map.surface = options.surface;
  map.features = FeatureNumbers(layers);
  if (options.surface == Surface::plane) {
    build<Plane>(map, std::move(layers), Grid(options.grid), context);
    return map;
  }
  // Snapping the ends of a long arc can swing it round the far side of the globe.
  if (options.grid != 0)
    throw Error(ErrorCode::usage, "a grid is for the plane; leave out the grid or the sphere");
  std::vector<bool> has_rings;
  for (const Shapes& layer : layers) {
    for (Index f = 0; f < layer.feature_count(); ++f)
      has_rings.push_back(layer.first_ring(f + 1) > layer.first_ring(f));
  }
  layers.push_back(antimeridian());
  if (options.densify > 0) {
    for (Shapes& layer : layers) layer = densified(layer, options.densify, context);
  }
  build<Sphere>(map, std::move(layers), Grid(), context);
  std::erase(map.invalid_features, map.features.feature_count());
  // What lies wholly along a cut escapes those tests. A box from -180 to 180 does, having no width.
  for (const Index feature : map.covers.lists.items) has_rings[feature] = false;
  for (Index feature = 0; feature < map.features.feature_count(); ++feature) {
    if (has_rings[feature]) map.vanished_features.push_back(feature);
  }
  return map;
}

template <Geometry G>
Map make_map(Shapes layer, Curves<G> curves, const Context& context) {
  std::vector<Shapes> layers = {std::move(layer)};
  Map map;
  map.surface = G::surface;
  map.features = FeatureNumbers(layers);
  if (G::surface == Surface::sphere) {
    Path cut(layers.emplace_back(antimeridian()).ring(0));
    cut.points.push_back(cut.points.front());
    curves.add(cut, layers[0].ring_count());
  }
  build(map, RingTable(layers), std::move(curves), Grid(), context);
  return map;
}

template Map make_map(Shapes, Curves<Plane>, const Context&);
template Map make_map(Shapes, Curves<Sphere>, const Context&);

Lists<Face> faces_by_feature(const Map& map) {
  return group<Face>(map.features.feature_count(), [&](auto emit) {
    for (Index f = 0; f < map.topology.face_count(); ++f) {
      for (const Index feature : map.covers[Face{f}]) emit(feature, Face{f});
    }
  });
}

}  // namespace acetate::detail
