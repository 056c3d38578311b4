#pragma once

// The overlay from layers to rows, which the command line, Python and SQL all share.

#include "acetate/detail/overlay/overlay_options.hpp"

namespace acetate::detail {

/// A row's link to one of its source features: an entry of the history.
struct HistoryEntry {
  Index feature;
  double area;  ///< The area, or the length, that the row and the feature have in common.
  double length;
  double share;           ///< That size as a fraction of the feature's.
  bool absorbed = false;  ///< The row got this area by absorbing a sliver or an overlap.
};

/// A computed overlay, from which rows can be selected and measured. The constructor arranges and
/// rounds the layers, measures the faces and absorbs slivers, as the options ask.
struct OverlayResult {
  OverlayResult() = default;

  /// `groups` is for a caller that will dissolve its one layer, and has the first feature of each
  /// feature's group. The faces of a group may then all be in one of its rows.
  OverlayResult(std::vector<Shapes> layers, const OverlayOptions& how, const Context& context,
                std::span<const Index> groups = {});

  /// Returns one `Rows` for each dimension. The first has the dimension that the operation gives
  /// for these layers, and may be empty. Each other dimension follows, highest first, if it has
  /// rows.
  [[nodiscard]] std::vector<Rows> select(const Context& context) const;

  [[nodiscard]] int dimension_of(Index layer) const { return layer_kinds_[layer].dimension; }

  /// The size of a cell or a row: an area, a length or a number of points, by the rows' dimension.
  [[nodiscard]] double size_of_cell(const Rows& rows, Index cell) const;
  [[nodiscard]] double size(const Rows& rows, Index row) const;

  /// A row's size as a fraction of a feature's size, both taken after slivers were absorbed. It is
  /// zero for a line or point row and a feature that has only polygons.
  [[nodiscard]] double share(const Rows& rows, Index row, Index feature) const {
    return part_of(feature, rows.dimension, size(rows, row));
  }

  /// Replaces the contents of `links` with a row's history entries. They are in order of feature,
  /// except that the entries for absorbed area come last.
  void find_history(const Rows& rows, Index row, std::vector<HistoryEntry>& links) const;

  OverlayOptions options;
  RoundedArrangement map;
  Areas areas;
  std::optional<Absorption> absorption;
  PlanReport plan;

 private:
  void measure_paths();
  [[nodiscard]] Rows polygon_rows(const Context& context) const;
  [[nodiscard]] double part_of(Index feature, int dimension, double size) const;
  [[nodiscard]] int natural_dimension() const;

  struct LayerKind {
    int dimension;
    bool has_z;
    bool has_m;
  };

  std::vector<LayerKind> layer_kinds_;
  std::vector<std::pair<Index, Index>> group_members_;  ///< As the planner gives them.
  Table<Edge, double> edge_lengths_;  ///< Zero for an edge that no line runs along.
  Array<double> isolated_lengths_;    ///< The length of the isolated segment at each position.

  /// For each feature, its number of points in the first vector and its length in the second.
  std::array<std::vector<double>, 2> path_sizes_;
};

}  // namespace acetate::detail
