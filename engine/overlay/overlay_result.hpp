#pragma once

// From layers to rows: what the command line, Python and SQL have in common.

#include "acetate/detail/overlay/overlay_options.hpp"

namespace acetate::detail {

/// A row's link to one of its source features: an entry of the history.
struct HistoryEntry {
  Index feature;
  double area;  ///< Of what the two have in common.
  double length;
  double share;
  bool absorbed = false;  ///< That ground came to the row as a sliver or an overlap.
};

/// A map that is ready to give rows.
struct OverlayResult {
  OverlayResult() = default;
  OverlayResult(std::vector<Shapes> layers, const OverlayOptions& how, const Context& context);

  /// The rows of the dimension that the operation has by nature, and then those of each lower one
  /// that has any.
  [[nodiscard]] std::vector<Rows> select(const Context& context) const;

  [[nodiscard]] int dimension_of(Index layer) const { return layer_kinds_[layer].dimension; }

  /// An area, a length or a number of points, as the dimension has it.
  [[nodiscard]] double size_of_cell(const Rows& rows, Index cell) const;
  [[nodiscard]] double size(const Rows& rows, Index row) const;

  /// The part of a feature that a row is, counting whatever each has absorbed. A line is no part of
  /// a polygon.
  [[nodiscard]] double share(const Rows& rows, Index row, Index feature) const {
    return part_of(feature, rows.dimension, size(rows, row));
  }

  /// Replaces `links` by those of a row, in order of feature, with the absorbed ones last.
  void find_history(const Rows& rows, Index row, std::vector<HistoryEntry>& links) const;

  OverlayOptions options;
  RoundedArrangement map;
  Areas areas;
  std::optional<Absorption> absorption;

 private:
  void measure_paths();
  [[nodiscard]] double part_of(Index feature, int dimension, double size) const;
  [[nodiscard]] int natural_dimension() const;

  struct LayerKind {
    int dimension;
    bool has_z;
    bool has_m;
  };

  std::vector<LayerKind> layer_kinds_;
  Table<Edge, double> edge_lengths_;  ///< Of those that lines run along.
  Array<double> isolated_lengths_;
  std::array<std::vector<double>, 2> path_sizes_;  ///< Each feature's points and its length.
};

}  // namespace acetate::detail
