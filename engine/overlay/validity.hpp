#pragma once

#include "acetate/engine/overlay/labels.hpp"

namespace acetate::detail {

/// The features that are not valid OGC polygons, in ascending order.
///
/// The exact arrangement already holds every place where two rings meet, so this tests no geometry.
std::vector<Index> find_invalid_features(const Topology& topology, const EdgeSources& sources,
                                         const RingTable& rings, const Labels& labels);

}  // namespace acetate::detail
