#pragma once

// The boxes by which a large input is asked for only the features that can matter.

#include "acetate/io/reading/reader.hpp"

namespace acetate::io {

/// A few boxes that together hold all the geometry of a layer of the plane.
std::vector<Box> window_round(const Shapes& layer);

/// The window of `options`, or none if the source is to be reprojected. Only vertices are, so a
/// long edge may then pass over ground that is nowhere near its box in the source.
std::vector<Box> window_in(const Crs& source, const ReadOptions& options);

}  // namespace acetate::io
