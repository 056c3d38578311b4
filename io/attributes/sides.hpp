#pragma once

// Columns that say what is to the left and right of a line.

#include "acetate/io/attributes/result.hpp"

namespace acetate::io {

/// Gives rows of lines `left_N` and `right_N`, for each input of polygons that they name.
void add_side_columns(Result& lines);

/// The borders of a result's polygons, with `left_face`, `right_face` and `fids_N`.
Result borders_of(const Result& polygons, const Context& context);

}  // namespace acetate::io
