#pragma once

// The edits that add or remove one vertex or one edge: the Euler operators of the arrangement.
//
// A new edge either joins two boundaries of a face into one, or cuts one boundary in two and so
// splits the face. Removing an edge does the reverse. Only the shorter of the two cycles is
// relabelled. When a face is split, each of its holes is tested against the new outer cycle, which
// costs the length of that cycle for each hole.
//
// Every edit keeps the invariant that the first boundary of a face, other than face 0, is its outer
// boundary.

#include <algorithm>

#include "acetate/detail/editing/cycles.hpp"
#include "acetate/detail/query/star.hpp"
#include "acetate/detail/sweep/sweep.hpp"
#include "acetate/detail/topology/operations.hpp"
#include "acetate/engine/topology/basic_arrangement.hpp"

namespace acetate {

template <Geometry G>
Boundary BasicArrangement<G>::boundary_at_infinity(Face f) const {
  Boundary found = none<Boundary>;
  if (infinity() == none<Vertex>) return found;
  // Face 0 reaches infinity, so any other face that does has its outer boundary through infinity.
  if (f != Face{0}) {
    for (const Halfedge h : halfedges(topology().first_boundary[f])) {
      if (origin(h) == infinity()) return topology().boundary(h);
    }
    return found;
  }
  topology().for_each_leaving(infinity(), [&](Halfedge h) {
    if (face(h) == f) found = topology().boundary(h);
  });
  return found;
}

template <Geometry G>
Boundary BasicArrangement<G>::outer(Face f) const {
  return f == Face{0} ? boundary_at_infinity(f) : topology().first_boundary[f];
}

template <Geometry G>
template <class Handle>
void BasicArrangement<G>::require(Handle handle) const {
  if (!contains(handle))
    throw Error(ErrorCode::usage, "the handle names nothing in this arrangement");
}

template <Geometry G>
Vertex BasicArrangement<G>::new_vertex(const Point& point) {
  const Vertex v = detail::new_vertex(core_.topology);
  core_.points.resize(topology().vertex_count());
  core_.points[v] = point;
  if (G::border(point) != Border::none) core_.border_vertices[core_.border_slot(point)] = v;
  make_data(v);
  return v;
}

template <Geometry G>
void BasicArrangement<G>::free_vertex(Vertex v) {
  std::ranges::replace(core_.border_vertices, v, none<Vertex>);
  core_.points[v] = {};
  detail::free_vertex(core_.topology, v);
}

template <Geometry G>
Edge BasicArrangement<G>::new_edge(const std::optional<Curve>& support) {
  core_.collect_garbage();
  const Edge e = detail::new_edge(core_.topology);
  core_.support_of.resize(topology().edge_count());
  core_.sources.list_of.resize(topology().edge_count());
  core_.support_of[e] = support ? core_.add_support(*support) : detail::no_index;
  return e;
}

template <Geometry G>
void BasicArrangement<G>::set_sources(Edge e, std::span<const Source> sources) {
  core_.sources.list_of[e] = core_.sources.lists.add(sources);
  curve_index_.note(e, sources);
}

template <Geometry G>
void BasicArrangement<G>::add_source(Edge e, Source source) {
  std::vector<Source> all(sources(e).begin(), sources(e).end());
  all.insert(std::upper_bound(all.begin(), all.end(), source), source);
  tell(&Observer::before_change_sources, e);
  set_sources(e, all);
  tell(&Observer::after_change_sources, e);
}

template <Geometry G>
Vertex BasicArrangement<G>::vertex_at(const Point& point, Location where) {
  if (const Vertex v = core_.border_vertex(point); v != none<Vertex>) return v;
  if (const Vertex* v = std::get_if<Vertex>(&where)) return *v;
  if (const Edge* e = std::get_if<Edge>(&where)) return split(*e, point);
  tell(&Observer::before_create_vertex);
  const Vertex v = new_vertex(point);
  add_isolated(core_.topology, v, std::get<Face>(where));
  tell(&Observer::after_create_vertex, v);
  return v;
}

template <Geometry G>
Vertex BasicArrangement<G>::split(Edge e, const Point& point) {
  tell(&Observer::before_create_vertex);
  tell(&Observer::before_split_edge, e);
  detail::Topology& t = core_.topology;
  const Edge rest = new_edge(std::nullopt);
  if (core_.support_of[e] == detail::no_index) core_.support_of[e] = core_.add_support(support(e));
  core_.support_of[rest] = core_.support_of[e];
  core_.sources.list_of[rest] = core_.sources.list_of[e];
  curve_index_.note(rest, sources(e));

  const Vertex v = new_vertex(point);
  replace(t, backward(e), backward(rest));
  t.link_star(v, std::array{forward(rest), backward(e)});
  t.boundary_of[forward(rest)] = t.boundary_of[forward(e)];
  t.boundary_of[backward(rest)] = t.boundary_of[backward(e)];
  make_data(rest, e);
  tell(&Observer::after_create_vertex, v);
  tell(&Observer::after_split_edge, e, rest);
  return v;
}

template <Geometry G>
Vertex BasicArrangement<G>::split_edge(Edge e, XY point) {
  require(e);
  const Point at = detail::checked_point<G>(point);
  const Subcurve<G> whole = core_.span(e);
  if (G::border(at) != Border::none || !detail::within<G>(whole.left, whole.right, at) ||
      G::side(whole.curve, at) != Sign::zero || detail::same_point<G>(at, whole.left) ||
      detail::same_point<G>(at, whole.right)) {
    throw Error(ErrorCode::usage, "the point is not exactly on the edge, between its ends");
  }
  return split(e, at);
}

/// Adds the edge along a subcurve that meets nothing between its two vertices. If that edge is
/// already there, adds the curve to the edge's sources.
template <Geometry G>
Edge BasicArrangement<G>::link(const Subcurve<G>& subcurve, Vertex left, Vertex right,
                               CurveId curve) {
  const Source source(index(curve), subcurve.forward);
  detail::Topology& t = core_.topology;
  const detail::Wedge from = find_wedge(core_, left, {subcurve.curve, true});
  const detail::Wedge to = find_wedge(core_, right, {subcurve.curve, false});
  if (from.overlaps && target(from.clockwise) == right) {
    add_source(edge(from.clockwise), source);
    return edge(from.clockwise);
  }
  if (from.overlaps || to.overlaps || from.face != to.face) {
    throw Error(ErrorCode::usage, "the curve is not disjoint: it meets an edge between its ends");
  }
  const auto boundary_at = [&](Vertex v, Halfedge h) {
    return h == none<Halfedge> ? t.anchors[v].boundary() : t.boundary(h);
  };
  Boundary kept = boundary_at(left, from.clockwise);
  Boundary other = boundary_at(right, to.clockwise);
  tell(&Observer::before_create_edge, left, right);
  if (kept == other) tell(&Observer::before_split_face, from.face);

  // Two boundaries become one. The longer boundary keeps its number, so that fewer half-edges are
  // relabelled.
  if (kept != other) {
    const bool left_is_shorter =
        from.clockwise == none<Halfedge> ||
        (to.clockwise != none<Halfedge> &&
         on_shorter_cycle(t, from.clockwise, to.clockwise) == from.clockwise);
    if (left_is_shorter) std::swap(kept, other);
    t.for_each_in_cycle(t.boundaries[other].first,
                        [&](Halfedge h) { t.boundary_of[h] = index(kept); });
    if (t.first_boundary[from.face] == other) move_boundary(t, kept, from.face, true);
    free_boundary(t, other);
  }
  const bool is_whole = G::is_representable(subcurve.left) && G::is_representable(subcurve.right) &&
                        G::join(point(left), point(right)) == subcurve.curve;
  const Edge e = new_edge(is_whole ? std::nullopt : std::optional(subcurve.curve));
  set_sources(e, std::array{source});
  t.boundary_of[forward(e)] = t.boundary_of[backward(e)] = index(kept);
  attach(t, forward(e), left, from.clockwise);
  // A whole line starts and ends at infinity. Attaching its start may have changed the sector that
  // its end goes in.
  attach(
      t, backward(e), right,
      left == right ? find_wedge(core_, right, {subcurve.curve, false}).clockwise : to.clockwise);
  t.boundaries[kept].first = forward(e);
  t.boundaries[kept].vertex = none<Vertex>;
  make_data(e, none<Edge>);
  if (kept == other) split_face(e, kept);
  tell(&Observer::after_create_edge, e);
  return e;
}

/// Splits a face after a new edge has cut one of its boundaries into two cycles. The new face goes
/// to a cycle that encloses the area on its left.
template <Geometry G>
void BasicArrangement<G>::split_face(Edge e, Boundary whole) {
  detail::Topology& t = core_.topology;
  const Face old = t.boundaries[whole].face;
  const bool was_outer = old != Face{0} && t.first_boundary[old] == whole;
  const Halfedge shorter = on_shorter_cycle(t, forward(e), backward(e));
  t.boundaries[whole].first = twin(shorter);
  const Boundary cut_off = add_cycle(t, shorter, old);
  const bool shorter_encloses = was_outer || detail::Cycle<G>(core_, shorter).is_outer();
  const Face created = new_face(t);
  make_data(created, old);
  move_boundary(t, shorter_encloses ? cut_off : whole, created);

  const Boundary stays = shorter_encloses ? whole : cut_off;
  std::optional<detail::Cycle<G>> outer_cycle;
  for (Boundary b = t.first_boundary[old]; b != none<Boundary>;) {
    const Boundary hole = std::exchange(b, t.boundaries[b].next);
    if (hole == stays || (old != Face{0} && hole == t.first_boundary[old])) continue;
    if (!outer_cycle) outer_cycle.emplace(core_, shorter_encloses ? shorter : twin(shorter));
    if (outer_cycle->encloses(hole)) move_hole(hole, created);
  }
  tell(&Observer::after_split_face, old, created);
}

template <Geometry G>
void BasicArrangement<G>::move_hole(Boundary hole, Face to) {
  const Face from = topology().boundaries[hole].face;
  tell(&Observer::before_move_hole, hole, from, to);
  move_boundary(core_.topology, hole, to);
  tell(&Observer::after_move_hole, hole, from, to);
}

/// Moves all the boundaries of the face of `doomed` to the face of its twin `kept`, and frees the
/// emptied face. The caller then removes their edge.
template <Geometry G>
void BasicArrangement<G>::merge_faces(Halfedge kept, Halfedge doomed) {
  detail::Topology& t = core_.topology;
  const Face into = face(kept);
  const Face from = face(doomed);
  for (Boundary b = t.boundaries[t.boundary(doomed)].next; b != none<Boundary>;) {
    move_hole(std::exchange(b, t.boundaries[b].next), into);
  }
  const bool was_first = t.first_boundary[into] == t.boundary(kept);
  const Halfedge shorter = on_shorter_cycle(t, kept, doomed);
  const Boundary survivor = t.boundary(twin(shorter));
  const Boundary absorbed = t.boundary(shorter);
  assign_cycle(t, shorter, survivor);
  move_boundary(t, survivor, into, was_first);
  free_boundary(t, absorbed);
  free_face(t, from);
}

template <Geometry G>
Face BasicArrangement<G>::remove_edge(Edge e, bool keep_ends) {
  require(e);
  detail::Topology& t = core_.topology;
  const auto is_on_outer = [&](Halfedge h) {
    return face(h) != Face{0} && t.first_boundary[face(h)] == t.boundary(h);
  };
  const Halfedge kept = is_on_outer(forward(e)) ? backward(e) : forward(e);
  const Face remaining = face(kept);
  const bool merges = remaining != face(twin(kept));
  const bool was_outer = is_on_outer(kept);
  tell(&Observer::before_remove_edge, e);
  if (merges) {
    tell(&Observer::before_merge_faces, remaining, face(twin(kept)));
    merge_faces(kept, twin(kept));
  }

  const Boundary whole = t.boundary(kept);
  const std::array ends = {t.left(e), t.right(e)};
  std::array beside = {detach(t, forward(e)), detach(t, backward(e))};
  if (beside[0] == backward(e)) beside[0] = beside[1];
  free_edge(t, e);
  t.boundaries[whole].first = beside[beside[0] != none<Halfedge> ? 0 : 1];
  if (t.boundaries[whole].first == none<Halfedge>) free_boundary(t, whole);
  if (!merges && beside[0] != none<Halfedge> && beside[1] != none<Halfedge>) {
    const Halfedge shorter = on_shorter_cycle(t, beside[0], beside[1]);
    t.boundaries[whole].first = beside[shorter == beside[0] ? 1 : 0];
    const Boundary cut_off = add_cycle(t, shorter, remaining);
    if (was_outer && detail::Cycle<G>(core_, shorter).is_outer())
      move_boundary(t, cut_off, remaining, true);
  }
  const std::array is_left_isolated = {beside[0] == none<Halfedge>,
                                       beside[1] == none<Halfedge> && ends[0] != ends[1]};
  for (const std::size_t end : {0U, 1U}) {
    if (is_left_isolated[end]) add_isolated(t, ends[end], remaining);
  }
  if (merges) tell(&Observer::after_merge_faces, remaining);
  tell(&Observer::after_remove_edge, e);
  for (const std::size_t end : {0U, 1U}) {
    if (is_left_isolated[end] && (!keep_ends || is_at_infinity(ends[end])))
      remove_vertex(ends[end]);
  }
  return remaining;
}

template <Geometry G>
void BasicArrangement<G>::remove_vertex(Vertex v) {
  require(v);
  while (contains(v) && !is_isolated(v)) remove_edge(edge(topology().anchors[v].halfedge()));
  if (!contains(v)) return;
  tell(&Observer::before_remove_vertex, v);
  free_boundary(core_.topology, topology().anchors[v].boundary());
  free_vertex(v);
  tell(&Observer::after_remove_vertex, v);
}

template <Geometry G>
void BasicArrangement<G>::remove_curve(CurveId curve) {
  if (index(curve) >= curve_count_) throw Error(ErrorCode::usage, "no curve has that number");
  for (const Edge e : edges(curve)) {
    std::vector<Source> others(sources(e).begin(), sources(e).end());
    std::erase_if(others, [&](Source source) { return source.id() == curve; });
    if (others.empty()) {
      remove_edge(e);
      continue;
    }
    tell(&Observer::before_change_sources, e);
    set_sources(e, others);
    tell(&Observer::after_change_sources, e);
  }
}

template <Geometry G>
std::optional<typename G::Curve> BasicArrangement<G>::merged_support(Vertex v) const {
  if (!contains(v) || G::border(point(v)) != Border::none || degree(v) != 2) return std::nullopt;
  const Halfedge one = topology().anchors[v].halfedge();
  const Halfedge other = topology().clockwise(one);
  if (is_forward(one) == is_forward(other)) return std::nullopt;
  return G::extend(support(edge(is_forward(one) ? other : one)),
                   support(edge(is_forward(one) ? one : other)));
}

template <Geometry G>
Edge BasicArrangement<G>::merge_edges(Vertex v) {
  const std::optional<Curve> merged = merged_support(v);
  if (!merged) throw Error(ErrorCode::usage, "the edges at that vertex do not make one curve");
  detail::Topology& t = core_.topology;
  const Halfedge one = t.anchors[v].halfedge();
  const Edge doomed = edge(is_forward(one) ? one : t.clockwise(one));
  const Edge kept = edge(t.clockwise(forward(doomed)));
  tell(&Observer::before_merge_edges, kept, doomed);
  tell(&Observer::before_remove_vertex, v);
  std::vector<Source> both;
  std::ranges::set_union(sources(kept), sources(doomed), std::back_inserter(both), std::less());
  set_sources(kept, both);
  core_.support_of[kept] = core_.add_support(*merged);
  replace(t, backward(doomed), backward(kept));
  for (const Halfedge h : {forward(kept), backward(kept)}) t.boundaries[t.boundary(h)].first = h;
  free_edge(t, doomed);
  free_vertex(v);
  tell(&Observer::after_remove_vertex, v);
  tell(&Observer::after_merge_edges, kept);
  return kept;
}

template <Geometry G>
std::string BasicArrangement<G>::find_fault() const {
  if (std::string fault = detail::find_fault(core_); !fault.empty()) return fault;
  for (const Face f : faces()) {
    for (Boundary b = topology().first_boundary[f]; b != none<Boundary>;
         b = topology().boundaries[b].next) {
      const Halfedge first = topology().boundaries[b].first;
      const bool is_outer = first != none<Halfedge> && detail::Cycle<G>(core_, first).is_outer();
      if (is_outer != (f != Face{0} && b == topology().first_boundary[f])) {
        return "face " + std::to_string(index(f)) + " takes a hole for its outer boundary";
      }
    }
  }
  return {};
}

}  // namespace acetate
