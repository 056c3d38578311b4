#pragma once

#include <span>
#include <string>
#include <vector>

#include "acetate/detail/support/array.hpp"
#include "acetate/engine/topology/handles.hpp"

namespace acetate::detail {

/// The half-edge structure, or doubly connected edge list, without geometry.
///
/// A half-edge names its boundary and the boundary names its face, so a hole moves to another face
/// in constant time. Face 0 always exists: in the plane it is the unbounded face. The first
/// boundary of any other face is its outer boundary.
///
/// Removing an element leaves a free slot. The `_count` members count slots, free or not. A sweep
/// leaves no slot free.
struct Topology {
  struct Link {
    Halfedge next;
    Vertex origin;
  };

  struct BoundaryRecord {
    Halfedge first;  ///< None for an isolated vertex.
    Vertex vertex;   ///< The isolated vertex, or none for a cycle.
    Face face;
    Boundary next;  ///< The next in the list of the face's boundaries.
    Boundary previous;
  };

  /// A vertex's link into the structure: a half-edge that leaves it or, if the vertex is isolated,
  /// its boundary record.
  class Anchor {
   public:
    Anchor() = default;
    explicit Anchor(Halfedge h) : bits_(index(h)) {}
    explicit Anchor(Boundary b) : bits_(index(b) | isolated_bit) {}

    static Anchor dead() { return Anchor(none<Boundary>); }

    [[nodiscard]] bool is_dead() const { return bits_ == no_index; }
    [[nodiscard]] bool is_isolated() const { return (bits_ & isolated_bit) != 0; }
    [[nodiscard]] Halfedge halfedge() const { return Halfedge{bits_}; }
    [[nodiscard]] Boundary boundary() const { return Boundary{bits_ & ~isolated_bit}; }

   private:
    static constexpr Index isolated_bit = Index{1} << 31;
    Index bits_;
  };

  Table<Halfedge, Link> links;
  Table<Halfedge, Index> boundary_of;
  Table<Vertex, Anchor> anchors;
  Table<Boundary, BoundaryRecord> boundaries;
  Table<Face, Boundary> first_boundary = {none<Boundary>};

  std::vector<Vertex> free_vertices;
  std::vector<Edge> free_edges;
  std::vector<Face> free_faces;
  std::vector<Boundary> free_boundaries;

  [[nodiscard]] Index vertex_count() const { return static_cast<Index>(anchors.size()); }
  [[nodiscard]] Index edge_count() const { return static_cast<Index>(links.size() / 2); }
  [[nodiscard]] Index face_count() const { return static_cast<Index>(first_boundary.size()); }

  [[nodiscard]] Index slots(Vertex /*kind*/) const { return vertex_count(); }
  [[nodiscard]] Index slots(Edge /*kind*/) const { return edge_count(); }
  [[nodiscard]] Index slots(Halfedge /*kind*/) const { return 2 * edge_count(); }
  [[nodiscard]] Index slots(Face /*kind*/) const { return face_count(); }

  [[nodiscard]] bool is_live(Vertex v) const { return !anchors[v].is_dead(); }
  [[nodiscard]] bool is_live(Edge e) const { return is_live(forward(e)); }
  [[nodiscard]] bool is_live(Halfedge h) const { return origin(h) != none<Vertex>; }
  [[nodiscard]] bool is_live(Face f) const {
    return f == Face{0} || first_boundary[f] != none<Boundary>;
  }

  [[nodiscard]] std::size_t live_vertices() const { return vertex_count() - free_vertices.size(); }
  [[nodiscard]] std::size_t live_edges() const { return edge_count() - free_edges.size(); }
  [[nodiscard]] std::size_t live_faces() const { return face_count() - free_faces.size(); }

  [[nodiscard]] Halfedge next(Halfedge h) const { return links[h].next; }
  [[nodiscard]] Vertex origin(Halfedge h) const { return links[h].origin; }
  [[nodiscard]] Vertex target(Halfedge h) const { return origin(twin(h)); }
  [[nodiscard]] Vertex left(Edge e) const { return origin(forward(e)); }
  [[nodiscard]] Vertex right(Edge e) const { return origin(backward(e)); }
  [[nodiscard]] Boundary boundary(Halfedge h) const { return Boundary{boundary_of[h]}; }
  [[nodiscard]] Face face(Halfedge h) const { return boundaries[boundary(h)].face; }

  /// The next half-edge clockwise that leaves the same vertex.
  [[nodiscard]] Halfedge clockwise(Halfedge h) const { return next(twin(h)); }

  /// The half-edge before `h` in its cycle. It takes time proportional to the degree of the origin.
  [[nodiscard]] Halfedge previous(Halfedge h) const {
    Halfedge anticlockwise = h;
    while (clockwise(anticlockwise) != h) anticlockwise = clockwise(anticlockwise);
    return twin(anticlockwise);
  }

  /// The face round an isolated vertex, or one of the faces at any other vertex.
  [[nodiscard]] Face face(Vertex v) const {
    return anchors[v].is_isolated() ? boundaries[anchors[v].boundary()].face
                                    : face(anchors[v].halfedge());
  }

  [[nodiscard]] Index degree(Vertex v) const {
    Index count = 0;
    for_each_leaving(v, [&](Halfedge) { ++count; });
    return count;
  }

  /// Visits the half-edges that leave `v`, clockwise.
  template <class Visit>
  void for_each_leaving(Vertex v, Visit visit) const {
    if (anchors[v].is_isolated()) return;
    const Halfedge first = anchors[v].halfedge();
    Halfedge h = first;
    do {
      visit(h);
    } while ((h = clockwise(h)) != first);
  }

  /// Visits the cycle that starts at `first`, which may be none.
  template <class Visit>
  void for_each_in_cycle(Halfedge first, Visit visit) const {
    if (first == none<Halfedge>) return;
    Halfedge h = first;
    do {
      visit(h);
    } while ((h = next(h)) != first);
  }

  /// Visits every half-edge that has `f` on its left.
  template <class Visit>
  void for_each_around(Face f, Visit visit) const {
    for (Boundary b = first_boundary[f]; b != none<Boundary>; b = boundaries[b].next) {
      for_each_in_cycle(boundaries[b].first, visit);
    }
  }

  /// Links the half-edges that leave one vertex, given anticlockwise.
  void link_star(Vertex v, std::span<const Halfedge> leaving) {
    if (leaving.empty()) return;
    anchors[v] = Anchor(leaving.front());
    Halfedge previous = leaving.back();
    for (const Halfedge h : leaving) {
      links[h].origin = v;
      links[twin(h)].next = previous;
      previous = h;
    }
  }
};

/// Two half-edges known to border one face. None stands for face 0.
struct SameFace {
  Halfedge a;
  Halfedge b;
};

/// A vertex without edges, and a half-edge of the face it is in. None stands for face 0.
struct IsolatedVertex {
  Vertex vertex;
  Halfedge beside;
};

/// Derives the boundaries and faces from the links. Both are numbered in the order of their first
/// half-edges.
void find_faces(Topology& topology, std::span<const SameFace> pairs,
                std::span<const IsolatedVertex> isolated);

/// Describes the first broken invariant of the structure, or returns an empty string.
std::string find_fault(const Topology& topology);

}  // namespace acetate::detail
