#pragma once

// The rounded drawing has the exact one's topology if its vertices are still in sweep order and
// each is still strictly between the edges that the sweep saw below and above it. That is a
// constant amount of work per vertex, and for most maps it is all. Otherwise the edges are rerouted
// so that they at worst touch, and a second sweep makes an arrangement of them.

#include "acetate/detail/rounding/rerouting.hpp"
#include "acetate/detail/rounding/rounding.hpp"

namespace acetate::detail {

/// Returns which vertices have moved.
template <Geometry G>
Table<Vertex, std::uint8_t> round_points(Table<Vertex, typename G::Point>& points,
                                         const Grid& grid) {
  Table<Vertex, std::uint8_t> moved(points.size());
  parallel_for(points.size(), [&](Index i) {
    auto& point = points[Vertex{i}];
    const XY nearest = G::coordinates(point);
    const XY snapped = grid.snap(nearest);
    moved[Vertex{i}] = G::is_representable(point) && snapped == nearest ? 0 : 1;
    if (moved[Vertex{i}] != 0) point = G::point(snapped);
  });
  return moved;
}

/// The edges that a vertex has reached or passed, and a `none` for each vertex out of order.
template <Geometry G>
std::vector<Edge> find_conflicts(const Swept<G>& swept, const Table<Vertex, std::uint8_t>& moved) {
  const Topology& topology = swept.subdivision.topology;
  const auto& points = swept.subdivision.points;
  const auto inner_vertices = static_cast<Index>(swept.neighbours.below.size());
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
    check(swept.neighbours.below[v], Sign::positive);
    check(swept.neighbours.above[v], Sign::negative);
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
Curves<G> bent_curves(Subdivision<G> subdivision, Bends bends) {
  const Topology& topology = subdivision.topology;
  Curves<G> curves;
  curves.points.swap(subdivision.points);
  const auto add_pieces = [&](Edge e, Vertex from, Vertex to, auto out) {
    for (const Source source : subdivision.sources[e]) {
      const bool ahead = source.runs_forward();
      *out++ = {index(ahead ? from : to), index(ahead ? to : from), source.curve(), no_index};
    }
  };
  // First every edge as it is, on all threads. The few that are not so simple are then done again.
  Table<Edge, Index> first_piece(topology.edge_count());
  parallel_for(topology.edge_count(), [&](Index e) {
    first_piece[Edge{e}] = static_cast<Index>(subdivision.sources[Edge{e}].size());
  });
  const std::size_t count = checked_count(counts_to_offsets(first_piece), "edges");
  curves.pieces.reserve(count + count / 8);
  curves.pieces.resize(count);
  parallel_for(topology.edge_count(), [&](Index i) {
    const Edge e{i};
    add_pieces(e, topology.left(e), topology.right(e), &curves.pieces[first_piece[e]]);
  });
  for (const Vertex pole : subdivision.border_vertices) {
    if (pole != none<Vertex>) topology.for_each_leaving(pole, [&](Halfedge h) { bends[edge(h)]; });
  }
  for (const auto& [e, corners] : bends) {
    const auto end = [&, e = e](Vertex v, bool right) {
      return Vertex{curves.end_point(index(v), right, [&] {
        return G::join(curves.points[index(topology.left(e))],
                       curves.points[index(topology.right(e))]);
      })};
    };
    Vertex from = end(topology.left(e), false);
    for (const Vertex to : corners)
      add_pieces(e, std::exchange(from, to), to, std::back_inserter(curves.pieces));
    const Vertex last = end(topology.right(e), true);
    add_pieces(e, from, last, &curves.pieces[first_piece[e]]);
  }
  return curves;
}

template <Geometry G>
bool round_to_doubles(Swept<G>& swept, const Grid& grid, const Context& context) {
  context.report("round", 0);
  release(swept.subdivision.supports);
  std::ranges::fill(swept.subdivision.support_of, no_index);
  std::vector<Edge> conflicts =
      find_conflicts(swept, round_points<G>(swept.subdivision.points, grid));
  context.check();
  if (conflicts.empty()) return false;

  std::erase(conflicts, none<Edge>);
  Bends bends = Rerouter<G>(swept).run(std::move(conflicts), context);
  release(swept.neighbours);
  context.check();
  Curves<G> curves = bent_curves(std::move(swept.subdivision), std::move(bends));
  Context without_progress = context;
  without_progress.progress = nullptr;
  Array<Vertex> tracked = std::move(swept.vertex_of_point);
  curves.track_points = !tracked.empty();
  swept = sweep(std::move(curves), without_progress);
  for (Vertex& v : tracked) v = swept.vertex_of_point[index(v)];
  swept.vertex_of_point = std::move(tracked);
  const auto& points = swept.subdivision.points;
  const auto crossings = parallel_collect<Index>(points.size(), [&](Index v, auto& found) {
    if (!G::is_representable(points[Vertex{v}])) found.push_back(v);
  });
  if (!crossings.empty()) {
    throw Error(ErrorCode::internal, "rounding made two edges cross; please report this input");
  }
  return true;
}

}  // namespace acetate::detail
