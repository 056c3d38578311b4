#pragma once

// The edges of a map that are circular arcs, between their rounded ends.

#include "acetate/detail/rounding/rounded_arrangement.hpp"

namespace acetate::detail {

/// The angle through which a half-edge turns, positive to the left. Zero if it is straight.
double turning_angle(const RoundedArrangement& map, Halfedge h);

/// The area between a half-edge and its chord, positive if that is to the left of the half-edge.
double area_beyond_chord(const RoundedArrangement& map, Halfedge h);

/// By the ruler, along an arc if it is one.
double length_of(const RoundedArrangement& map, const Ruler& ruler, Halfedge h);

/// Whether the vertex between two half-edges is there only because the sweep cuts arcs at their
/// leftmost and rightmost points.
bool is_monotone_split(const RoundedArrangement& map, Halfedge before, Halfedge after);

/// Appends the middle and the end of the arcs that consecutive half-edges of one circle make; or
/// just the end, if they are straight.
void append_run(const RoundedArrangement& map, std::span<const Halfedge> run, Strings& out);

}  // namespace acetate::detail
