// Applies a tolerance to layers, before the exact overlay, in two passes of `snap`.
//
// The first pass snaps the input vertices. Edges that crossed may still cross, perhaps very near a
// vertex or another crossing, so a sweep finds the crossings and a second pass snaps to them too.
// Each pass moves things by less than the tolerance, and the second keeps the surviving input
// vertices fixed. The cost is that of the two passes and one sweep.

#include "acetate/detail/snapping/tolerance.hpp"

#include "acetate/detail/labels/rings.hpp"
#include "acetate/detail/snapping/snapper.hpp"
#include "acetate/detail/sweep/sweep.hpp"
#include "acetate/engine/geometry/plane/plane.hpp"
#include "acetate/engine/geometry/sphere/sphere.hpp"

namespace acetate::detail {
namespace {

/// Whether a ring is left out of snapping. On the sphere, a ring round the frame of the map is not
/// a real border but a way to say "everywhere".
template <Geometry G>
bool is_exempt(std::span<const XY> ring) {
  return ring.empty() || (G::surface == Surface::sphere && frames_globe(ring));
}

/// Makes a chain of each ring and path, layer by layer, with the rings of a layer first.
template <Geometry G>
Network network_of(std::span<const Shapes> layers) {
  Network network;
  for (Index layer = 0; layer < layers.size(); ++layer) {
    const auto add = [&](std::span<const XY> points, bool closed) {
      const Index first = checked_count(network.points.size(), "vertices");
      for (Index i = 0; i < points.size(); ++i) {
        network.points.push_back({points[i], layer});
        network.chains.items.push_back({first + i, 1.0 * i, 0});
      }
      if (closed) network.chains.items.push_back({first, static_cast<double>(points.size()), 0});
      network.chains.close();
      network.layer_of_chain.push_back(layer);
    };
    for (Index r = 0; r < layers[layer].ring_count(); ++r) {
      if (!is_exempt<G>(layers[layer].ring(r))) add(layers[layer].ring(r), true);
    }
    for (Index path = 0; path < layers[layer].paths().size(); ++path)
      add(layers[layer].paths()[path], false);
  }
  return network;
}

/// The inverse of `network_of`. The features and the roles of the rings are taken from `before`.
template <Geometry G>
std::vector<Shapes> layers_of(const Network& network, std::span<const Shapes> before) {
  std::vector<Shapes> layers;
  Index chain = 0;
  std::vector<XY> points;
  std::vector<double> along;
  const auto next_chain = [&]() -> std::span<const XY> {
    points.clear();
    along.clear();
    for (const Network::Node& node : network.chains[chain++]) {
      points.push_back(network.points[node.point].at);
      along.push_back(node.along);
    }
    return points;
  };
  for (const Shapes& old : before) {
    Shapes& layer = layers.emplace_back();
    layer.oriented = old.oriented;
    for (Index f = 0; f < old.feature_count(); ++f) {
      layer.add_feature();
      for (Index r = old.first_ring(f); r < old.first_ring(f + 1); ++r)
        layer.add_ring(is_exempt<G>(old.ring(r)) ? old.ring(r) : next_chain(), old.role(r));
    }
    Paths paths;
    for (Index path = 0; path < old.paths().size(); ++path) {
      next_chain();
      paths.add_changed(old.paths(), path, points, along);
    }
    layer.set_paths(std::move(paths));
  }
  return layers;
}

/// Finds the points where chains cross. Each is given the earliest layer that passes through it.
template <Geometry G>
std::vector<Network::Point> crossings_of(const Network& network, const Context& context) {
  Curves<G> curves;
  curves.track_points = true;
  for (const Network::Point& p : network.points) curves.points.push_back(G::point(p.at));
  for (Index c = 0; c < network.chains.size(); ++c) {
    const auto chain = network.chains[c];
    for (std::size_t i = 1; i < chain.size(); ++i) {
      const Index from = chain[i - 1].point;
      const Index to = chain[i].point;
      curves.add_edge({from, network.points[from].at}, {to, network.points[to].at},
                      network.layer_of_chain[c]);
    }
  }
  const Swept<G> swept = sweep(std::move(curves), context);
  const Subdivision<G>& map = swept.subdivision;
  std::vector<bool> is_given(map.points.size());
  for (const Vertex v : swept.vertex_of_point) is_given[index(v)] = true;
  return parallel_collect<Network::Point>(map.points.size(), [&](Index v, auto& found) {
    if (is_given[v]) return;
    Index layer = no_index;
    map.topology.for_each_leaving(Vertex{v}, [&](Halfedge h) {
      layer = std::min(layer, map.sources[edge(h)].front().curve());
    });
    found.push_back({G::coordinates(map.points[Vertex{v}]), layer, false});
  });
}

/// Moves the input vertices to the front and fixes them, so that `snap` prefers them to every
/// computed point.
void put_inputs_first(Network& network) {
  Array<Network::Point> ordered;
  Array<Index> position(network.points.size());
  for (const bool inputs : {true, false}) {
    for (Index i = 0; i < position.size(); ++i) {
      const Network::Point& point = network.points[i];
      if (point.is_input != inputs) continue;
      position[i] = static_cast<Index>(ordered.size());
      ordered.push_back(point);
    }
    if (inputs) network.fixed_count = static_cast<Index>(ordered.size());
  }
  network.points = std::move(ordered);
  for (Network::Node& node : network.chains.items) node.point = position[node.point];
}

}  // namespace

template <Geometry G>
Snapped snap_layers(std::span<const Shapes> layers, double tolerance, const Ruler& ruler,
                    const Context& context) {
  Network network = snap(network_of<G>(layers), tolerance, ruler, context);
  const std::vector<Network::Point> crossings = crossings_of<G>(network, context);
  network.points.insert(network.points.end(), crossings.begin(), crossings.end());
  if (!std::ranges::all_of(network.points, &Network::Point::is_input)) {
    put_inputs_first(network);
    network = snap(network, tolerance, ruler, context);
  }
  Snapped snapped{layers_of<G>(network, layers)};
  for (const Network::Node& node : network.chains.items)
    snapped.largest_move = std::max(snapped.largest_move, node.moved);
  return snapped;
}

template Snapped snap_layers<Plane>(std::span<const Shapes>, double, const Ruler&, const Context&);
template Snapped snap_layers<Sphere>(std::span<const Shapes>, double, const Ruler&, const Context&);

}  // namespace acetate::detail
