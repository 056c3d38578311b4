#pragma once

#include "acetate/detail/overlay/rows.hpp"
#include "acetate/detail/rounding/rounded_arrangement.hpp"

namespace acetate::detail {

/// Puts half-edges head to tail, in trails that start where more leave than arrive. If there is no
/// such place, the first starts at `start`.
void merge_lines(const Topology& topology, std::span<Halfedge> halfedges,
                 Vertex start = none<Vertex>);

/// The half-edges of every line, in its own order and direction.
Array<LineStep> steps_of_lines(const RoundedArrangement& map);

/// Gives rows whose cells are half-edges a step for each, head to tail, and those as their cells.
void make_steps(const Topology& topology, Rows& rows, Index first_row = 0);

/// Whether a step goes straight on from the one before it, along the same line or border.
bool continues(const RoundedArrangement& map, std::span<const LineStep> steps, Index step);

}  // namespace acetate::detail
