#pragma once

// Rounds the vertices of an exact arrangement without making edges cross.
//
// The rounded arrangement has the topology of the exact arrangement if the vertices are still in
// sweep order, and each vertex is still strictly between the edges that the sweep saw below and
// above it. Checking that takes constant time per vertex, and for most maps nothing more is needed.
// Otherwise the edges are rerouted so that they at worst touch (see rerouting.hpp), and a second
// sweep merges the vertices and edges that now coincide.

#include "acetate/detail/rounding/rerouting.hpp"
#include "acetate/detail/rounding/rounding.hpp"

namespace acetate::detail {

/// Rounds the points in place, and returns a flag for each vertex that has moved.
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

/// Returns each edge that a vertex has reached or passed, and a `none` for each vertex that is no
/// longer strictly after its predecessor in sweep order.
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
  // Poles are outside the sweep order, so check separately whether a vertex has moved onto the
  // meridian of an edge that reaches a pole.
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

/// Turns the edges back into the input of a sweep, with the given bends. An edge is added once for
/// each of its sources, so that the new edges have the same sources.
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
  // First add every edge as a straight piece, on all threads. For the few that bend or reach a
  // pole, the last piece then takes that place, and the others are appended.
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
  // An edge at a pole gets an entry without bends, so that it is given its own end point there.
  for (const Vertex pole : subdivision.border_vertices) {
    if (pole != none<Vertex>)
      topology.for_each_leaving(pole, [&](Halfedge h) { bends.try_emplace(edge(h)); });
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
  // From here on, every edge is the join of its two rounded ends.
  release(swept.subdivision.supports);
  std::ranges::fill(swept.subdivision.support_of, no_index);
  std::vector<Edge> conflicts =
      find_conflicts(swept, round_points<G>(swept.subdivision.points, grid));
  context.check();
  if (conflicts.empty()) return false;

  // A `none` forces the second sweep, but names no edge to reroute.
  std::erase(conflicts, none<Edge>);
  Bends bends = Rerouter<G>(swept).run(std::move(conflicts), context);
  release(swept.neighbours);
  context.check();
  Curves<G> curves = bent_curves(std::move(swept.subdivision), std::move(bends));
  Context without_progress = context;
  without_progress.progress = nullptr;
  // Carry the vertex of each input point through the second sweep.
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
