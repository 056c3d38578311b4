#pragma once

// The boxes by which a large input is asked for only the features that can matter.

#include "acetate/io/reading/reader.hpp"

namespace acetate::io {

/// A few boxes that together hold all the geometry of a layer of the plane.
std::vector<Box> window_round(const Shapes& layer);

/// Boxes in the CRS of a source that hold the window of `options`. None if there is no window, or
/// if it cannot be taken there.
std::vector<Box> window_in(const Crs& source, const ReadOptions& options);

}  // namespace acetate::io
