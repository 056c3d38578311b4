#pragma once

// Columns that say what is to the left and right of a line.

#include "acetate/io/attributes/result_layer.hpp"

namespace acetate::io {

/// Gives a layer of lines the columns `left_N` and `right_N`, for each input N of polygons.
void add_side_columns(ResultLayer& lines);

/// The borders of a result's polygons, with `left_face`, `right_face` and `fids_N`.
ResultLayer borders_of(const ResultLayer& polygons, const Context& context);

}  // namespace acetate::io
