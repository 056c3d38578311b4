#pragma once

// From polygons to the lines between them, and back.

#include "acetate/detail/overlay/rows.hpp"
#include "acetate/detail/shapes/areas.hpp"

namespace acetate::detail {

/// Lines, each as long as the rows beside it and the features along it stay the same. Those
/// features are its sources.
struct Borders {
  Rows rows;

  /// The rows of the polygons to the left and right, or `no_index`. Of several, the first.
  std::vector<std::array<Index, 2>> sides;
};

Borders find_borders(const RoundedArrangement& map, const Rows& polygons, const Context& context);

/// A row for each face that edges enclose. Its sources are the features along its border, and
/// their `source_sizes` the lengths that they have there.
Rows enclosed_faces(const RoundedArrangement& map, const Areas& areas, const Context& context);

}  // namespace acetate::detail
