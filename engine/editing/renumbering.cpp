#include "acetate/detail/editing/renumbering.hpp"

#include "acetate/detail/labels/face_tree.hpp"
#include "acetate/detail/topology/operations.hpp"

namespace acetate::detail {

Topology renumber(const Topology& old, const Renumbering& numbers) {
  const auto halfedge = [&](Halfedge h) {
    return h == none<Halfedge> ? h : Halfedge{2 * index(numbers.edges.of[edge(h)]) + index(h) % 2};
  };
  const auto vertex = [&](Vertex v) { return v == none<Vertex> ? v : numbers.vertices.of[v]; };
  Topology t;
  t.links.assign(std::size_t{2} * numbers.edges.slots, {none<Halfedge>, none<Vertex>});
  t.boundary_of.assign(t.links.size(), 0);
  for (Index i = 0; i < old.links.size(); ++i) {
    const Halfedge h{i};
    t.links[halfedge(h)] = {halfedge(old.next(h)), vertex(old.origin(h))};
    t.boundary_of[halfedge(h)] = old.boundary_of[h];
  }
  t.anchors = renumber(old.anchors, numbers.vertices, Topology::Anchor::dead());
  for (Topology::Anchor& anchor : t.anchors) {
    if (!anchor.is_isolated()) anchor = Topology::Anchor(halfedge(anchor.halfedge()));
  }
  t.boundaries = old.boundaries;
  for (auto& record : t.boundaries) {
    record.first = halfedge(record.first);
    record.vertex = vertex(record.vertex);
    record.face = numbers.faces.of[record.face];
  }
  t.first_boundary = renumber(old.first_boundary, numbers.faces, none<Boundary>);

  const auto list_free = [&]<class Handle>(std::vector<Handle>& free) {
    for (Index i = 0; i < t.slots(Handle{}); ++i) {
      if (!t.is_live(Handle{i})) free.push_back(Handle{i});
    }
  };
  list_free(t.free_vertices);
  list_free(t.free_edges);
  list_free(t.free_faces);
  return t;
}

void put_outer_boundaries_first(Topology& topology) {
  // Any way from face 0 into another face leads across that face's outer boundary.
  const FaceTree tree(topology);
  for (Index at = 1; at < tree.size(); ++at) {
    move_boundary(topology, topology.boundary(tree[at].entered_by), tree[at].face, true);
  }
}

}  // namespace acetate::detail
