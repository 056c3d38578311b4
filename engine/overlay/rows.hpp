#pragma once

#include "acetate/detail/labels/labels.hpp"
#include "acetate/detail/support/disjoint_sets.hpp"
#include "acetate/engine/overlay/operation.hpp"

namespace acetate::detail {

/// How a feature has an edge or a vertex.
enum class Incidence : std::uint8_t {
  own,   ///< It is a line along the edge, or a point at the vertex.
  left,  ///< It lies to that side of the edge; or it ends at the vertex, or is a line through it.
  right,
  around,
};

/// A half-edge of a line, and the vertex of the input that its segment or arc starts at, if any.
/// A run of quiet segments is one step, along none.
struct LineStep {
  Halfedge along;
  Index position;
};

/// The rows of a result that have one dimension. Polygons are in the order of their first faces:
/// west to east.
struct Rows {
  int dimension = 2;
  Lists<Index> sources;  ///< The features that each row names, in ascending order.

  /// The numbers of faces; or of `steps`; or of the map's paths and, after those, its vertices.
  Lists<Index> cells;
  Array<LineStep> steps;
  bool has_z = false;
  bool has_m = false;

  /// For each entry of `sources`, if not empty: how much of the row that feature has, and how.
  std::vector<double> source_sizes;
  std::vector<Incidence> incidences;

  [[nodiscard]] Index size() const { return sources.size(); }

  void keep_if(const std::function<bool(Index row)>& is_kept);
};

/// Each combination of features on each cell.
struct Combinations {
  Lists<Index> features;
  Array<Index> cells;

  void append(const Combinations& more);
};

/// A row for each distinct combination, in the order of their first occurrences.
Rows combination_rows(const Combinations& all, const Context& context);

/// The features that an operation names on a face with this cover. None if it drops the face.
std::span<const Index> named_features(Operation operation, std::span<const Index> cover,
                                      const FeatureNumbers& features);

/// Joins the faces across each edge that has the same features named on both sides, or none.
Partition uniform_regions(const Topology& topology, const Covers& covers,
                          const FeatureNumbers& features, Operation operation);

Rows select_rows(const Topology& topology, const Covers& covers, const FeatureNumbers& features,
                 Operation operation, RowMode mode, const Context& context);

}  // namespace acetate::detail
