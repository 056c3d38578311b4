#pragma once

// Converts between polygons and lines: finds the borders between polygon rows, and polygonizes.

#include "acetate/detail/overlay/rows.hpp"
#include "acetate/detail/shapes/areas.hpp"

namespace acetate::detail {

/// The borders between polygon rows, as line rows. A line ends where the rows beside it or the
/// features along it change. Its sources are the features along it.
struct Borders {
  Rows rows;

  /// For each line, the polygon rows on its left and right, or `no_index`. Where several rows end
  /// on one side, the first is given.
  std::vector<std::array<Index, 2>> sides;
};

Borders find_borders(const RoundedArrangement& map, const Rows& polygons, const Context& context);

/// Polygonizes: makes a row for each face that the edges enclose. A row's sources are the features
/// along its border, and `source_sizes` holds the length of border that each of them supplies.
Rows enclosed_faces(const RoundedArrangement& map, const Areas& areas, const Context& context);

}  // namespace acetate::detail
