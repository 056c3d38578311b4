// Checks the combinatorial invariants of a half-edge structure in almost linear time: its links,
// the edges round each vertex, the boundaries of each face, and Euler's formula. Each check relies
// only on the checks before it, so a damaged structure cannot cause an endless loop.

#include "acetate/detail/support/bits.hpp"
#include "acetate/detail/support/disjoint_sets.hpp"
#include "acetate/detail/topology/ranges.hpp"

namespace acetate::detail {
namespace {

template <class Handle>
std::string fault(const char* kind, Handle handle, const char* what) {
  return std::string(kind) + " " + std::to_string(index(handle)) + " " + what;
}

/// Once this passes, `next` is a permutation and every walk along it ends.
std::string check_links(const Topology& t) {
  if (t.links.size() % 2 != 0 || t.boundary_of.size() != t.links.size()) {
    return "the half-edge tables do not match";
  }
  Bits<Halfedge> reached(t.links.size());
  for (const Halfedge h : live<Halfedge>(t)) {
    if (index(t.next(h)) >= t.links.size() || index(t.origin(h)) >= t.vertex_count() ||
        t.boundary_of[h] >= t.boundaries.size() || !t.is_live(t.next(h))) {
      return fault("half-edge", h, "refers to something that does not exist");
    }
    if (reached.contains(t.next(h))) return fault("half-edge", t.next(h), "has two predecessors");
    reached.insert(t.next(h));
    if (t.origin(t.next(h)) != t.target(h)) {
      return fault("half-edge", h, "does not end where its successor starts");
    }
    if (t.boundary(t.next(h)) != t.boundary(h)) {
      return fault("half-edge", h, "is not on its successor's boundary");
    }
  }
  return {};
}

std::string check_vertices(const Topology& t) {
  std::size_t leaving = 0;
  for (const Vertex v : live<Vertex>(t)) {
    const Topology::Anchor anchor = t.anchors[v];
    const bool anchored = anchor.is_isolated() ? index(anchor.boundary()) < t.boundaries.size() &&
                                                     t.boundaries[anchor.boundary()].vertex == v
                                               : index(anchor.halfedge()) < t.links.size() &&
                                                     t.origin(anchor.halfedge()) == v;
    if (!anchored) return fault("vertex", v, "is not known to what it refers to");
    t.for_each_leaving(v, [&](Halfedge) { ++leaving; });
  }
  return leaving == 2 * t.live_edges() ? "" : "the edges round some vertex form more than one star";
}

std::string check_faces(const Topology& t) {
  std::size_t boundaries = 0;
  std::size_t halfedges = 0;
  for (Index i = 0; i < t.face_count(); ++i) {
    for (Boundary b = t.first_boundary[Face{i}]; b != none<Boundary>; b = t.boundaries[b].next) {
      if (index(b) >= t.boundaries.size() || ++boundaries > t.boundaries.size() ||
          t.boundaries[b].face != Face{i}) {
        return fault("face", Face{i}, "lists a boundary that is not its own");
      }
      const Halfedge first = t.boundaries[b].first;
      if (first != none<Halfedge> && (index(first) >= t.links.size() || t.boundary(first) != b)) {
        return fault("boundary", b, "starts at a half-edge that is not its own");
      }
      t.for_each_in_cycle(first, [&](Halfedge) { ++halfedges; });
    }
  }
  if (boundaries + t.free_boundaries.size() != t.boundaries.size())
    return "some boundary belongs to no face";
  return halfedges == 2 * t.live_edges() ? "" : "some cycle is no face's boundary";
}

std::string check_euler(const Topology& t) {
  DisjointSets sets(t.vertex_count());
  std::size_t components = t.live_vertices();
  for (const Edge e : live<Edge>(t)) {
    if (sets.join(index(t.left(e)), index(t.right(e)))) --components;
  }
  const bool holds = t.live_vertices() + t.live_faces() == t.live_edges() + components + 1;
  return holds ? "" : "the counts break Euler's formula";
}

}  // namespace

std::string find_fault(const Topology& topology) {
  for (const auto check : {check_links, check_vertices, check_faces, check_euler}) {
    if (std::string found = check(topology); !found.empty()) return found;
  }
  return {};
}

}  // namespace acetate::detail
