#pragma once

#include "acetate/detail/labels/labels.hpp"

namespace acetate::detail {

/// Finds the places at which features are not valid OGC polygons, sorted by feature and place.
///
/// `place` gives a vertex's coordinates. `is_on_cut` says whether a vertex is where flat maps cut
/// the sphere open. A feature may meet itself at such vertices, and along the edges between them.
std::vector<ValidityError> find_validity_errors(const Topology& topology,
                                                const EdgeSources& sources, const RingTable& rings,
                                                const Labels& labels,
                                                const std::function<XY(Vertex)>& place,
                                                const std::function<bool(Vertex)>& is_on_cut);

}  // namespace acetate::detail
