#pragma once

#include "acetate/detail/labels/labels.hpp"
#include "acetate/detail/support/disjoint_sets.hpp"
#include "acetate/engine/overlay/operation.hpp"

namespace acetate::detail {

/// How a feature contains an edge or a vertex. The values are bits: `left | right` is `around`.
enum class Incidence : std::uint8_t {
  /// The feature is a line along the edge, or a point at the vertex.
  own,

  /// The feature is a polygon on only the left of the edge. For a vertex, the feature is a polygon
  /// whose border passes through it, or a line that reaches it.
  left,

  /// The feature is a polygon on only the right of the edge.
  right,

  /// The feature is a polygon that surrounds the edge or vertex.
  around,
};

/// One step along a line: a half-edge, or a whole run of those in `isolated_segments.hpp`.
struct LineStep {
  Halfedge along;  ///< None for a run of isolated segments.

  /// Where the step's input segment, arc or run starts in `RoundedArrangement::paths`. It is
  /// `no_index` for a border that follows no input line.
  Index position;
};

/// The rows of a result that have one dimension. Polygon rows are in the order of their first
/// faces, which is from west to east.
struct Rows {
  int dimension = 2;
  Lists<Index> sources;  ///< The features that each row names, in ascending order.

  /// The cells that make up each row. For polygons they are faces, and for lines they are indices
  /// into `steps`. For points they are numbers of the map's paths or, for a contact, the number of
  /// paths plus the number of a vertex.
  Lists<Index> cells;
  Array<LineStep> steps;
  bool has_z = false;
  bool has_m = false;

  /// Either empty or parallel to `sources.items`: the size of the part of the row that each source
  /// has, and the source's incidence.
  std::vector<double> source_sizes;
  std::vector<Incidence> incidences;

  [[nodiscard]] Index size() const { return sources.size(); }

  void keep_if(const std::function<bool(Index row)>& is_kept);
};

/// Pairs of a cell and a combination of features on it. A cell may appear with several
/// combinations, and a combination on many cells.
struct Combinations {
  Lists<Index> features;
  Array<Index> cells;

  void append(const Combinations& more);
};

/// Makes a row of each distinct combination, with all its cells in their given order. The rows are
/// in the order in which their combinations first appear.
Rows combination_rows(const Combinations& all, const Context& context);

/// The features that an operation names as the sources of a face with this cover. The result is a
/// part of `cover`, and is empty if the operation drops the face.
std::span<const Index> named_features(Operation operation, std::span<const Index> cover,
                                      const FeatureNumbers& features);

/// Groups the faces into connected regions in which the operation names the same features. Dropped
/// faces form regions too.
Partition uniform_regions(const Topology& topology, const Covers& covers,
                          const FeatureNumbers& features, Operation operation);

/// Selects the polygon rows of an operation.
Rows select_rows(const Topology& topology, const Covers& covers, const FeatureNumbers& features,
                 Operation operation, RowMode mode, const Context& context);

}  // namespace acetate::detail
