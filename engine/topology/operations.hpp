#pragma once

// The steps that edits are made of. None looks at geometry, and one alone may leave the structure
// unsound.

#include "acetate/detail/topology/topology.hpp"

namespace acetate::detail {

/// Each takes a free slot if there is one. A new vertex or edge is not yet linked to anything.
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

/// The boundary goes second in its new face, behind the outer one, unless `as_first`.
void move_boundary(Topology& topology, Boundary b, Face to, bool as_first = false);

/// Makes `h` leave `v` just anticlockwise of `clockwise`, or alone if that is none.
void attach(Topology& topology, Halfedge h, Vertex v, Halfedge clockwise);

/// Takes `h` from its origin. Returns the half-edge that was clockwise of it, or none.
Halfedge detach(Topology& topology, Halfedge h);

/// Puts `h` where `old` is round its origin.
void replace(Topology& topology, Halfedge old, Halfedge h);

/// Whichever of two half-edges is on the shorter cycle, in time proportional to that.
Halfedge on_shorter_cycle(const Topology& topology, Halfedge a, Halfedge b);

}  // namespace acetate::detail
