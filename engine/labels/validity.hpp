#pragma once

#include "acetate/detail/labels/labels.hpp"

namespace acetate::detail {

/// Where features are not valid OGC polygons, in ascending order.
///
/// The exact arrangement already holds every place where two rings meet, so this tests no geometry.
/// A feature may meet itself at the vertices that `is_on_cut` names, and along edges between them.
std::vector<ValidityError> find_validity_errors(const Topology& topology,
                                                const EdgeSources& sources, const RingTable& rings,
                                                const Labels& labels,
                                                const std::function<XY(Vertex)>& place,
                                                const std::function<bool(Vertex)>& is_on_cut);

}  // namespace acetate::detail
