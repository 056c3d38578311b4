#include "acetate/engine/rounding/map.hpp"

#include "acetate/engine/geometry/plane/plane.hpp"
#include "acetate/engine/overlay/validity.hpp"
#include "acetate/engine/rounding/rounding_impl.hpp"

namespace acetate::detail {

template <Geometry G>
Map make_map(std::vector<Shapes> layers, const Context& context) {
  const RingTable rings(layers);
  Curves<G> curves = ring_curves<G>(layers);
  release(layers);
  Swept<G> swept = sweep(std::move(curves), context);
  Subdivision<G>& core = swept.subdivision;

  Map map;
  map.features = rings.features;
  map.exact = {core.topology.vertex_count(), core.topology.edge_count(),
               core.topology.face_count()};
  // Validity is judged before rounding, which may pinch a valid feature.
  Labels labels = label_faces(core.topology, core.sources, rings, context);
  map.invalid_features = find_invalid_features(core.topology, core.sources, rings, labels);
  if (round_to_doubles(swept, context)) {
    labels = label_faces(core.topology, core.sources, rings, context);
  }
  release(swept.sightlines);

  map.coordinates.resize(core.points.size());
  parallel_for(core.points.size(), [&](Index v) {
    map.coordinates[Vertex{v}] = G::coordinates(core.points[Vertex{v}]);
  });
  map.topology = std::move(core.topology);
  map.sources = std::move(core.sources);
  map.covers = std::move(labels.covers);
  return map;
}

template Map make_map<Plane>(std::vector<Shapes>, const Context&);

}  // namespace acetate::detail
