#pragma once

// The primitive operations on the half-edge structure, of which all edits are made. They do not
// look at geometry, and a single operation may leave the structure inconsistent until the edit is
// complete.

#include "acetate/detail/topology/topology.hpp"

namespace acetate::detail {

/// These three reuse a free slot if there is one. A new vertex or edge is not yet linked.
Vertex new_vertex(Topology& topology);
Edge new_edge(Topology& topology);
Face new_face(Topology& topology);

void free_vertex(Topology& topology, Vertex v);
void free_edge(Topology& topology, Edge e);
void free_face(Topology& topology, Face f);

/// Makes a boundary of the cycle through `first`, and puts it in a face.
Boundary add_cycle(Topology& topology, Halfedge first, Face face);
Boundary add_isolated(Topology& topology, Vertex v, Face face);
void free_boundary(Topology& topology, Boundary b);

/// Gives the cycle through `first` to an existing boundary.
void assign_cycle(Topology& topology, Halfedge first, Boundary b);

/// Moves a boundary to a face. It is listed just after the outer boundary, unless `as_first`.
void move_boundary(Topology& topology, Boundary b, Face to, bool as_first = false);

/// Makes `h` leave `v` just anticlockwise of `clockwise`, or alone if that is none.
void attach(Topology& topology, Halfedge h, Vertex v, Halfedge clockwise);

/// Takes `h` from its origin. Returns the half-edge that was clockwise of it, or none.
Halfedge detach(Topology& topology, Halfedge h);

/// Puts `h` where `old` is round its origin.
void replace(Topology& topology, Halfedge old, Halfedge h);

/// Returns whichever of two half-edges is on the shorter cycle. Both cycles are walked in step, so
/// the time is proportional to the shorter one.
Halfedge on_shorter_cycle(const Topology& topology, Halfedge a, Halfedge b);

}  // namespace acetate::detail
