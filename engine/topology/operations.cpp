#include "acetate/detail/topology/operations.hpp"

namespace acetate::detail {
namespace {

template <class Handle, class Grow>
Handle take_slot(std::vector<Handle>& free, std::size_t slots, Grow grow) {
  if (free.empty()) {
    const Handle handle{checked_count(slots + 1, "elements") - 1};
    grow();
    return handle;
  }
  const Handle handle = free.back();
  free.pop_back();
  return handle;
}

void unlist(Topology& t, Boundary b) {
  const auto& record = t.boundaries[b];
  if (record.next != none<Boundary>) t.boundaries[record.next].previous = record.previous;
  (record.previous == none<Boundary> ? t.first_boundary[record.face]
                                     : t.boundaries[record.previous].next) = record.next;
}

void enlist(Topology& t, Boundary b, Face face, bool as_first) {
  auto& record = t.boundaries[b];
  record.face = face;
  record.previous = as_first ? none<Boundary> : t.first_boundary[face];
  Boundary& link = record.previous == none<Boundary> ? t.first_boundary[face]
                                                     : t.boundaries[record.previous].next;
  record.next = std::exchange(link, b);
  if (record.next != none<Boundary>) t.boundaries[record.next].previous = b;
}

Boundary new_boundary(Topology& t, Vertex isolated, Face face) {
  const Boundary b =
      take_slot(t.free_boundaries, t.boundaries.size(), [&] { t.boundaries.emplace_back(); });
  t.boundaries[b].first = none<Halfedge>;
  t.boundaries[b].vertex = isolated;
  enlist(t, b, face, false);
  return b;
}

/// The `next` link that leads to `h`.
Halfedge& link_to(Topology& t, Halfedge h) { return t.links[t.previous(h)].next; }

}  // namespace

Vertex new_vertex(Topology& t) {
  return take_slot(t.free_vertices, t.anchors.size(),
                   [&] { t.anchors.push_back(Topology::Anchor::dead()); });
}

Edge new_edge(Topology& t) {
  return take_slot(t.free_edges, t.edge_count(), [&] {
    t.links.resize(t.links.size() + 2);
    t.boundary_of.resize(t.links.size());
  });
}

Face new_face(Topology& t) {
  return take_slot(t.free_faces, t.face_count(),
                   [&] { t.first_boundary.push_back(none<Boundary>); });
}

void free_vertex(Topology& t, Vertex v) {
  t.anchors[v] = Topology::Anchor::dead();
  t.free_vertices.push_back(v);
}

void free_edge(Topology& t, Edge e) {
  t.links[forward(e)] = t.links[backward(e)] = {none<Halfedge>, none<Vertex>};
  t.free_edges.push_back(e);
}

void free_face(Topology& t, Face f) {
  t.first_boundary[f] = none<Boundary>;
  t.free_faces.push_back(f);
}

Boundary add_cycle(Topology& t, Halfedge first, Face face) {
  const Boundary b = new_boundary(t, none<Vertex>, face);
  assign_cycle(t, first, b);
  return b;
}

Boundary add_isolated(Topology& t, Vertex v, Face face) {
  const Boundary b = new_boundary(t, v, face);
  t.anchors[v] = Topology::Anchor(b);
  return b;
}

void free_boundary(Topology& t, Boundary b) {
  unlist(t, b);
  t.boundaries[b].face = none<Face>;
  t.free_boundaries.push_back(b);
}

void assign_cycle(Topology& t, Halfedge first, Boundary b) {
  t.boundaries[b].first = first;
  t.boundaries[b].vertex = none<Vertex>;
  t.for_each_in_cycle(first, [&](Halfedge h) { t.boundary_of[h] = index(b); });
}

void move_boundary(Topology& t, Boundary b, Face to, bool as_first) {
  unlist(t, b);
  enlist(t, b, to, as_first);
}

void attach(Topology& t, Halfedge h, Vertex v, Halfedge clockwise) {
  t.links[h].origin = v;
  t.links[twin(h)].next = clockwise == none<Halfedge> ? h : std::exchange(link_to(t, clockwise), h);
  t.anchors[v] = Topology::Anchor(h);
}

Halfedge detach(Topology& t, Halfedge h) {
  const Halfedge clockwise = t.clockwise(h);
  if (clockwise == h) return none<Halfedge>;
  link_to(t, h) = clockwise;
  t.anchors[t.origin(h)] = Topology::Anchor(clockwise);
  return clockwise;
}

void replace(Topology& t, Halfedge old, Halfedge h) { attach(t, h, t.origin(old), detach(t, old)); }

Halfedge on_shorter_cycle(const Topology& t, Halfedge a, Halfedge b) {
  for (Halfedge x = t.next(a), y = t.next(b);; x = t.next(x), y = t.next(y)) {
    if (x == a) return a;
    if (y == b) return b;
  }
}

}  // namespace acetate::detail
