#pragma once

#include "acetate/detail/overlay/rows.hpp"
#include "acetate/detail/rounding/rounded_arrangement.hpp"

namespace acetate::detail {

/// Reorders half-edges head to tail, into lines. Lines start first at the vertices where more
/// half-edges leave than arrive, then at `start`, and then wherever half-edges remain.
void merge_lines(const Topology& topology, std::span<Halfedge> halfedges,
                 Vertex start = none<Vertex>);

/// Lists the steps of every input line, line after line, in the line's own order and direction.
Array<LineStep> steps_of_lines(const RoundedArrangement& map);

/// Orders the half-edges of each line row from `first_row` on head to tail, so that the row can be
/// written as linestrings. Afterwards `rows.cells` holds indices into `rows.steps` instead of
/// half-edges.
void make_steps(const Topology& topology, Rows& rows, Index first_row = 0);

/// Whether `steps[step]` starts where the step before it ends, and belongs to the same input line
/// or, like that step, to none.
bool continues(const RoundedArrangement& map, std::span<const LineStep> steps, Index step);

}  // namespace acetate::detail
