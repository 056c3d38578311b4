#pragma once

// The rounded drawing has the exact one's topology if its vertices are still in sweep order and
// each is still strictly between the edges that the sweep saw below and above it. That is a
// constant amount of work per vertex, and for most maps it is all. Otherwise the edges are rerouted
// so that they at worst touch, and a second sweep makes an arrangement of them.

#include "acetate/engine/rounding/rerouting.hpp"
#include "acetate/engine/rounding/rounding.hpp"

namespace acetate::detail {

/// Returns which vertices have moved.
template <Geometry G>
Table<Vertex, std::uint8_t> round_points(Table<Vertex, typename G::Point>& points) {
  Table<Vertex, std::uint8_t> moved(points.size());
  parallel_for(points.size(), [&](Index i) {
    auto& point = points[Vertex{i}];
    moved[Vertex{i}] = G::is_representable(point) ? 0 : 1;
    if (moved[Vertex{i}] != 0) point = G::point(G::coordinates(point));
  });
  return moved;
}

/// The edges that a vertex has reached or passed, and a `none` for each vertex out of order.
template <Geometry G>
std::vector<Edge> find_conflicts(const Swept<G>& swept, const Table<Vertex, std::uint8_t>& moved) {
  const Topology& topology = swept.subdivision.topology;
  const auto& points = swept.subdivision.points;
  const auto inner_vertices = static_cast<Index>(swept.sightlines.below.size());
  auto found = parallel_collect<Edge>(inner_vertices, [&](Index i, auto& conflicts) {
    const Vertex v{i};
    const auto check = [&](Edge e, Sign expected) {
      if (e == none<Edge>) return;
      const Vertex left = topology.left(e);
      const Vertex right = topology.right(e);
      if ((moved[v] | moved[left] | moved[right]) != 0 &&
          G::side(G::join(points[left], points[right]), points[v]) != expected) {
        conflicts.push_back(e);
      }
    };
    check(swept.sightlines.below[v], Sign::positive);
    check(swept.sightlines.above[v], Sign::negative);
    if (i > 0 && G::compare(points[Vertex{i - 1}], points[v]) != Sign::negative) {
      conflicts.push_back(none<Edge>);
    }
  });
  // A pole has no place in that order, so look for what has moved onto the edges that reach one.
  for (Index pole = inner_vertices; pole < topology.vertex_count(); ++pole) {
    topology.for_each_leaving(Vertex{pole}, [&](Halfedge h) {
      const Vertex end = topology.target(h);
      const Index beside = is_forward(h) ? index(end) - 1 : index(end) + 1;
      if (beside < inner_vertices &&
          G::compare_x(points[Vertex{beside}], points[end]) == Sign::zero) {
        found.push_back(none<Edge>);
      }
    });
  }
  return found;
}

/// The edges as curves again, bent as given, each once for every source.
template <Geometry G>
Curves<G> bent_curves(Subdivision<G> subdivision, const Bends& bends) {
  const Topology& topology = subdivision.topology;
  Curves<G> curves;
  curves.points.swap(subdivision.points);
  curves.pieces.reserve(subdivision.sources.lists.items.size() + topology.edge_count());
  auto bent = bends.begin();
  for (Index i = 0; i < topology.edge_count(); ++i) {
    const Edge e{i};
    const auto end = [&](Vertex v, bool right) {
      return Vertex{curves.end_point(index(v), right, [&] {
        return G::join(curves.points[index(topology.left(e))],
                       curves.points[index(topology.right(e))]);
      })};
    };
    Vertex from = end(topology.left(e), false);
    const auto go_to = [&](Vertex to) {
      for (const Source source : subdivision.sources[e]) {
        const bool ahead = source.runs_forward();
        curves.pieces.push_back(
            {index(ahead ? from : to), index(ahead ? to : from), source.curve(), no_index});
      }
      from = to;
    };
    if (bent != bends.end() && bent->first == e) std::ranges::for_each((bent++)->second, go_to);
    go_to(end(topology.right(e), true));
  }
  return curves;
}

template <Geometry G>
bool round_to_doubles(Swept<G>& swept, const Context& context) {
  context.report("round", 0);
  release(swept.subdivision.supports);
  std::ranges::fill(swept.subdivision.support_of, no_index);
  std::vector<Edge> conflicts = find_conflicts(swept, round_points<G>(swept.subdivision.points));
  if (conflicts.empty()) return false;

  std::erase(conflicts, none<Edge>);
  const Bends bends = Rerouter<G>(swept).run(std::move(conflicts), context);
  release(swept.sightlines);
  Curves<G> curves = bent_curves(std::move(swept.subdivision), bends);
  Context quiet = context;
  quiet.progress = nullptr;
  swept = sweep(std::move(curves), quiet);
  if (!std::ranges::all_of(swept.subdivision.points, G::is_representable)) {
    throw Error(ErrorCode::internal, "rounding made two edges cross; please report this input");
  }
  return true;
}

}  // namespace acetate::detail
