// The driver of the geometric stages of an overlay:
//
// 1. Prepare the layers: apply the tolerance and, on the sphere, subdivide long edges and add the
//    antimeridian.
// 2. Turn rings, lines and points into curves, and sweep them into an exact arrangement.
// 3. Label the faces and check the features' validity. This comes before rounding, which may pinch
//    a valid feature. With a tolerance, validity is checked on the unsnapped layers instead.
// 4. Round the vertices, and label again if that changed the topology.
//
// The sweep dominates the cost, with O((n + k) log n) for n segments and k crossings. Edges keep
// their sources through rounding, so labels always follow from the rounded rings themselves.

#include "acetate/detail/overlay/arrange_and_round.hpp"

#include "acetate/detail/overlay/isolated_segments.hpp"
#include "acetate/detail/rounding/rounding.hpp"
#include "acetate/detail/snapping/subdivide.hpp"
#include "acetate/detail/snapping/tolerance.hpp"
#include "acetate/engine/geometry/plane/plane.hpp"

namespace acetate::detail {
namespace {

/// A layer with one ring along the antimeridian, from pole to pole and back. It encloses nothing,
/// but cuts every face that would cross longitude 180.
Shapes antimeridian() {
  Shapes layer;
  layer.add_feature();
  layer.add_ring({{-180, -90}, {-180, 0}, {-180, 90}, {-180, 0}});
  return layer;
}

/// Whether a point is where flat maps cut the globe open: at a pole, at longitude 180 or, for maps
/// that run from 0 to 360, at longitude 0.
bool is_on_cut(XY at) { return at.x == -180 || at.x == 0 || std::abs(at.y) == 90; }

/// Copies the lines and points of all layers into `map.paths`, and finds their isolated segments if
/// the sweep may skip them.
void gather_paths(RoundedArrangement& map, std::span<const Shapes> layers) {
  for (Index i = 0; i < map.features.layer_count(); ++i) {
    map.paths.append(layers[i].paths());
    for (const Index feature : layers[i].paths().features)
      map.paths.features.push_back(map.features.first_of(i) + feature);
  }
  map.path_at.reserve(map.paths.items.size());
  for (Index path = 0; path < map.paths.size(); ++path)
    map.path_at.resize(map.paths.starts[path + 1], path);
  if (map.options.may_skip_isolated && map.surface == Surface::plane && !map.options.snaps() &&
      std::ranges::none_of(layers, &Shapes::has_arcs))
    map.isolated = find_isolated_segments(layers);
}

/// Fills in `map.vanished_features`. `expected` marks the polygon features to check; features with
/// lines or points are always checked.
void find_vanished(RoundedArrangement& map, std::vector<bool> expected) {
  const Paths& paths = map.paths;
  for (const Index feature : paths.features) expected[feature] = true;
  if (std::find(expected.begin(), expected.end(), true) == expected.end()) return;
  for (const Index feature : map.covers.lists.items) expected[feature] = false;
  const auto place = [&](Index i) {
    return map.vertex_at[i] == none<Vertex> ? paths.items[i] : map.coordinates[map.vertex_at[i]];
  };
  for (Index path = 0; path < paths.size(); ++path) {
    Index i = paths.starts[path];
    while (i < paths.starts[path + 1] && place(i) == place(paths.starts[path])) ++i;
    if (paths[path].size() == 1 || i < paths.starts[path + 1])
      expected[paths.features[path]] = false;
  }
  for (Index feature = 0; feature < expected.size(); ++feature) {
    if (expected[feature]) map.vanished_features.push_back(feature);
  }
}

/// Adds the map's lines and points to `curves`. Of a run of isolated segments only the first point
/// is added, so that the sweep finds its face. Returns the index in `curves.points` for each
/// position of the paths, or `no_index` if the sweep does not see that position.
template <Geometry G>
Array<Index> add_paths(const RoundedArrangement& map, Curves<G>& curves) {
  const Paths& paths = map.paths;
  const auto first_curve = static_cast<Index>(map.feature_of_ring.size());
  checked_count(first_curve + paths.items.size(), "curves");
  curves.track_points = paths.size() > 0;
  Array<Index> point_of(paths.items.size());
  std::size_t next = curves.points.size();
  for (Index i = 0; i < point_of.size(); ++i) {
    const bool is_seen =
        !paths.is_middle(i) && (i == 0 || !map.is_isolated(i - 1) ||
                                (!map.is_isolated(i) && i + 1 < paths.starts[map.path_at[i] + 1]));
    point_of[i] = is_seen ? static_cast<Index>(next++) : no_index;
  }
  resize_in_parallel(curves.points, checked_count(next, "vertices"));
  parallel_for(point_of.size(), [&](Index i) {
    if (point_of[i] != no_index) curves.points[point_of[i]] = G::point(paths.items[i]);
  });
  for (Index path = 0; path < paths.size(); ++path) {
    for (Index i = paths.starts[path]; i + 1 < paths.starts[path + 1]; ++i) {
      const XY* at = &paths.items[i];
      if (paths.is_middle(i + 1)) {
        curves.add(Path::arc(at[0], at[1], at[2]), first_curve + i);
      } else if (!paths.is_middle(i) && !map.is_isolated(i)) {
        curves.add_edge({point_of[i], at[0]}, {point_of[i + 1], at[1]}, first_curve + i);
      }
    }
  }
  return point_of;
}

template <Geometry G>
std::vector<ValidityError> check_validity(const Subdivision<G>& exact, const RingTable& rings,
                                          const Labels& labels) {
  const auto place = [&](Vertex v) { return G::coordinates(exact.points[v]); };
  return find_validity_errors(exact.topology, exact.sources, rings, labels, place, [&](Vertex v) {
    return G::surface == Surface::sphere && is_on_cut(place(v));
  });
}

/// Adds errors to the map, counting their features from `first_feature`. The antimeridian's ring is
/// numbered after all real features, and its errors are ignored.
void record_errors(RoundedArrangement& map, std::span<const ValidityError> errors,
                   Index first_feature) {
  for (const ValidityError& error : errors) {
    const Index feature = first_feature + error.feature;
    if (feature >= map.features.feature_count()) continue;
    map.validity_errors.push_back({feature, error.place});
    if (map.invalid_features.empty() || map.invalid_features.back() != feature)
      map.invalid_features.push_back(feature);
  }
}

RoundedArrangement::Counts counts_of(const Topology& topology) {
  return {topology.vertex_count(), topology.edge_count(), topology.face_count()};
}

/// The farthest that snapping to the grid moves a vertex.
template <Geometry G>
double largest_move(const Subdivision<G>& exact, const Grid& grid, const Ruler& ruler) {
  double largest = 0;
  for (const auto& point : exact.points) {
    const XY at = G::coordinates(point);
    largest = std::max(largest, ruler.distance(ruler.place(at), ruler.place(grid.snap(at))));
  }
  return largest;
}

/// Rounds an arrangement without arcs, and returns its labels. The given `labels`, if any, are
/// reused when the topology has not changed.
template <Geometry G>
Labels round_straight(RoundedArrangement& map, Swept<G>& swept, const RingTable& rings,
                      std::optional<Labels> labels, const Context& context) {
  const auto& earth = map.options.ellipsoid;
  const Grid grid(map.options.grid, G::surface,
                  earth ? std::round(std::numbers::pi / earth->radians_per_unit) : HUGE_VAL);
  if (grid) map.largest_move += largest_move(swept.subdivision, grid, map.ruler());
  if (round_to_doubles(swept, grid, context) || !labels) return label_faces(swept, rings, context);
  return std::move(*labels);
}

void record_arc_edges(RoundedArrangement& map, const Subdivision<Circular>& exact) {
  map.is_curved = true;
  for (Index e = 0; e < exact.topology.edge_count(); ++e) {
    const Circular::Curve curve = exact.curve(Edge{e});
    const Circular::Arc* arc = Circular::arc_of(curve);
    map.arc_edge_of.push_back(arc != nullptr ? static_cast<Index>(map.arc_edges.size()) : no_index);
    if (arc != nullptr) map.arc_edges.push_back({*arc, curve.is_upper});
  }
}

/// Sweeps the rings in `curves` together with the map's paths, then labels and rounds the result
/// and moves it into `map`.
template <Geometry G>
void build(RoundedArrangement& map, const RingTable& rings, Curves<G> curves,
           const Context& context) {
  for (const RingTable::Ring& ring : rings.rings) map.feature_of_ring.push_back(ring.feature);
  const Array<Index> point_at = add_paths(map, curves);
  Swept<G> swept = sweep(std::move(curves), context);
  Subdivision<G>& subdivision = swept.subdivision;
  std::optional<Labels> labels;
  if (map.options.tolerance == 0) {
    labels = label_faces(swept, rings, context);
    record_errors(map, check_validity(subdivision, rings, *labels), 0);
  }
  map.exact = counts_of(subdivision.topology);
  context.check();
  if constexpr (HasArcs<G>) {
    record_arc_edges(map, subdivision);
  } else {
    labels = round_straight(map, swept, rings, std::move(labels), context);
  }
  release(swept.neighbours);
  context.check();

  map.coordinates.resize(subdivision.points.size());
  parallel_for(subdivision.points.size(), [&](Index v) {
    map.coordinates[Vertex{v}] = G::coordinates(subdivision.points[Vertex{v}]);
  });
  map.vertex_at.resize(point_at.size());
  parallel_for(point_at.size(), [&](Index i) {
    map.vertex_at[i] = point_at[i] == no_index ? none<Vertex> : swept.vertex_of_point[point_at[i]];
  });
  map.topology = std::move(subdivision.topology);
  map.sources = std::move(subdivision.sources);
  map.covers = std::move(labels->covers);
}

/// Checks the validity of the layers as they were before snapping. A feature's validity does not
/// depend on other features, so each layer is swept alone.
template <Geometry G>
void check_each_layer(RoundedArrangement& map, std::span<const Shapes> layers,
                      const Context& context) {
  std::vector<std::vector<ValidityError>> errors(layers.size());
  parallel_tasks(layers.size(), [&](Index i) {
    const RingTable rings(layers.subspan(i, 1));
    const Swept<G> swept = sweep(ring_curves<G>(layers.subspan(i, 1)), context);
    errors[i] = check_validity(swept.subdivision, rings, label_faces(swept, rings, context));
  });
  for (Index i = 0; i < layers.size(); ++i) record_errors(map, errors[i], map.features.first_of(i));
}

/// Snaps and subdivides the layers as the options ask. On the sphere, adds the antimeridian as a
/// last layer.
template <Geometry G>
void prepare_layers(RoundedArrangement& map, std::vector<Shapes>& layers, const Context& context) {
  constexpr bool is_sphere = G::surface == Surface::sphere;
  const ArrangementOptions& options = map.options;
  const Grid grid(options.grid, G::surface);
  const auto transform = [&](auto change, const auto& setting) {
    for (Shapes& layer : layers) layer = change(layer, setting, context);
  };
  if (options.tolerance > 0) {
    if (is_sphere) transform(densified, std::numbers::pi / 2);
    Snapped snapped;
    parallel_tasks(2, [&](Index task) {
      if (task == 0) snapped = snap_layers<G>(layers, options.tolerance, map.ruler(), context);
      if (task == 1) check_each_layer<G>(map, layers, context);
    });
    layers = std::move(snapped.layers);
    map.largest_move = snapped.largest_move;
  }
  if (is_sphere) layers.push_back(antimeridian());
  if (is_sphere && options.densify > 0) transform(densified, options.densify);
  if (is_sphere && grid) transform(split_wide_edges, grid);
}

}  // namespace

template <Geometry G>
RoundedArrangement arrange_and_round(std::vector<Shapes> layers,
                                     const std::vector<BorderOfRing<G>>& borders,
                                     const ArrangementOptions& options, const Context& context) {
  RoundedArrangement map;
  map.options = options;
  map.options.may_skip_isolated &= borders.empty();  // That search sees only the layers' own rings.
  map.surface = options.surface;
  map.features = FeatureNumbers(layers);
  // In the plane, a polygon without area is reported as invalid. That test misses a polygon that
  // lies along a cut of the sphere, as a box from -180 to 180 does, and a polygon that snapping
  // flattens. Such features are reported as vanished.
  const bool may_vanish = options.surface == Surface::sphere || options.snaps();
  std::vector<bool> expected;
  for (const Shapes& layer : layers) {
    for (Index f = 0; f < layer.feature_count(); ++f)
      expected.push_back(may_vanish && layer.first_ring(f + 1) > layer.first_ring(f));
  }
  if constexpr (!HasArcs<G>) prepare_layers<G>(map, layers, context);
  gather_paths(map, layers);
  const RingTable rings(layers);
  Curves<G> curves = ring_curves<G>(layers);
  release(layers);
  if constexpr (!HasArcs<G>) {
    for (const auto& [ring, border] : borders) border->add_pieces(curves, ring);
  }
  build(map, rings, std::move(curves), context);
  if (options.tolerance > 0) map.exact = counts_of(map.topology);
  find_vanished(map, std::move(expected));
  return map;
}

template RoundedArrangement arrange_and_round(std::vector<Shapes>,
                                              const std::vector<BorderOfRing<Plane>>&,
                                              const ArrangementOptions&, const Context&);
template RoundedArrangement arrange_and_round(std::vector<Shapes>,
                                              const std::vector<BorderOfRing<Sphere>>&,
                                              const ArrangementOptions&, const Context&);

RoundedArrangement arrange_and_round(std::vector<Shapes> layers, const ArrangementOptions& options,
                                     const Context& context) {
  const bool is_sphere = options.surface == Surface::sphere;
  if (std::ranges::any_of(layers, &Shapes::has_arcs)) {
    if (is_sphere || options.snaps())
      throw Error(ErrorCode::usage,
                  "arcs cannot be snapped, or overlaid on the sphere; linearise them");
    return arrange_and_round<Circular>(std::move(layers), {}, options, context);
  }
  return is_sphere ? arrange_and_round<Sphere>(std::move(layers), {}, options, context)
                   : arrange_and_round<Plane>(std::move(layers), {}, options, context);
}

template <Geometry G>
RoundedArrangement arrange_and_round(Shapes layer, Curves<G> curves, const Context& context) {
  std::vector<Shapes> layers = {std::move(layer)};
  RoundedArrangement map;
  map.surface = map.options.surface = G::surface;
  map.features = FeatureNumbers(layers);
  if (G::surface == Surface::sphere) {
    Path cut(layers.emplace_back(antimeridian()).ring(0));
    cut.points.push_back(cut.points.front());
    curves.add(cut, layers[0].ring_count());
  }
  build(map, RingTable(layers), std::move(curves), context);
  return map;
}

template RoundedArrangement arrange_and_round(Shapes, Curves<Circular>, const Context&);
template RoundedArrangement arrange_and_round(Shapes, Curves<Plane>, const Context&);
template RoundedArrangement arrange_and_round(Shapes, Curves<Sphere>, const Context&);

}  // namespace acetate::detail
