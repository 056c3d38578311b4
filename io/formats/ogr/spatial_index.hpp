#pragma once

#include <optional>

#include "acetate/io/formats/ogr/reader.hpp"

namespace acetate::io {

/// In ascending order, the fids of the features whose geometry may meet a window, and of one that
/// has the layer's highest dimension. Nothing if it is better, or safer, to read the whole layer.
std::optional<std::vector<std::int64_t>> fids_near(const OpenLayer& open,
                                                   std::span<const Box> window);

}  // namespace acetate::io
