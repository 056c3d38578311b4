#pragma once

#include <optional>

#include "acetate/io/formats/ogr/reader.hpp"

namespace acetate::io {

/// In ascending order, the fids of the first feature and of those whose geometry may meet a window,
/// which is in the layer's own CRS. Nothing if it is better, or safer, to read the whole layer.
std::optional<std::vector<std::int64_t>> fids_near(const OpenLayer& open,
                                                   std::span<const Box> window);

}  // namespace acetate::io
