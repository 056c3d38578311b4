#pragma once

#include "acetate/engine/layers/shapes.hpp"

namespace acetate::detail {

/// For each vertex of the layers' paths in turn, whether the segment that starts there is quiet:
/// clear of all that other layers have. Along a run of those nothing changes, so a sweep need only
/// find where it starts. Some segments that are clear are not found to be.
Array<std::uint8_t> find_isolated_segments(std::span<const Shapes> layers);

}  // namespace acetate::detail
