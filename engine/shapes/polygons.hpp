#pragma once

#include <string>

#include "acetate/engine/topology/basic_arrangement.hpp"

namespace acetate {

/// Returns each group of faces as a MultiPolygon, in little-endian WKB. For `Circular` it is a
/// MultiSurface, whose points are rounded without any guarantee of validity.
///
/// The groups are rounded to doubles together, so each is valid and neighbours share their borders
/// vertex for vertex. Throws `ErrorCode::usage` for an unbounded face.
template <Geometry G>
std::vector<std::string> to_wkb(const BasicArrangement<G>& arrangement,
                                std::span<const std::vector<Face>> groups,
                                const Context& context = {});

/// Returns one group of faces as WKB.
template <Geometry G>
std::string to_wkb(const BasicArrangement<G>& arrangement, const std::vector<Face>& faces) {
  return to_wkb(arrangement, std::span(&faces, 1)).front();
}

}  // namespace acetate
