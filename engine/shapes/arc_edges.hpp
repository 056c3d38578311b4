#pragma once

// Measures and writes the edges of a rounded arrangement that are circular arcs. Such an edge runs
// between its rounded ends, and is at most a half circle because it is x-monotone.

#include "acetate/detail/rounding/rounded_arrangement.hpp"

namespace acetate::detail {

/// The angle through which a half-edge turns, positive to the left. Zero if it is straight.
double turning_angle(const RoundedArrangement& map, Halfedge h);

/// The signed area to add to the face on the left of a half-edge, if that face has been measured
/// with the chord in place of the arc. It is positive if the half-edge turns left.
double area_beyond_chord(const RoundedArrangement& map, Halfedge h);

/// The length of a half-edge, straight or curved, in the units of the ruler.
double length_of(const RoundedArrangement& map, const Ruler& ruler, Halfedge h);

/// Whether the vertex between two half-edges exists only because the sweep splits arcs at their
/// leftmost and rightmost points. Such a vertex is not written.
bool is_monotone_split(const RoundedArrangement& map, Halfedge before, Halfedge after);

/// Appends consecutive half-edges of one circle to the open string of `out`, as the middle and the
/// end of an arc. A run that is nearly a full circle may become several arcs. For a straight run,
/// only the end is appended.
void append_run(const RoundedArrangement& map, std::span<const Halfedge> run, Strings& out);

}  // namespace acetate::detail
