#pragma once

#include "acetate/engine/layers/shapes.hpp"

namespace acetate::detail {

/// Returns a flag for each vertex of the layers' paths, in order: whether the segment that starts
/// there is isolated, which means that it touches no edge or point of another layer.
///
/// The other layers' features are the same all along a run of isolated segments, so the sweep need
/// only locate the run's start. The test is conservative: a flagged segment is always isolated, but
/// an isolated segment may go unflagged. The result may be empty, which flags nothing.
Array<std::uint8_t> find_isolated_segments(std::span<const Shapes> layers);

}  // namespace acetate::detail
