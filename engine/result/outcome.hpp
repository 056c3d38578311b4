#pragma once

// From layers to rows: what the command line, Python and SQL have in common.

#include "acetate/engine/overlay/rows.hpp"
#include "acetate/engine/result/slivers.hpp"

namespace acetate::detail {

struct Recipe {
  MapOptions map{};
  Operation operation = Operation::union_;
  RowMode mode = RowMode::combinations;
  SliverRules slivers{};
  bool measured = true;  ///< Whether sizes and shares will be asked for.
};

/// A row's link to one of its source features: an entry of the history.
struct Link {
  Index feature;
  double size;  ///< Of the ground that the two have in common.
  double share;
  bool absorbed = false;  ///< That ground came to the row as a sliver or an overlap.
};

/// A map that is ready to give rows.
struct Outcome {
  Outcome() = default;
  Outcome(std::vector<Shapes> layers, const Recipe& how, const Context& context);

  [[nodiscard]] std::vector<Rows> select(const Context& context) const;

  [[nodiscard]] double size(const Rows& rows, Index row) const { return areas.of(rows.cells[row]); }

  /// The part of a feature that a row is, counting whatever each has absorbed.
  [[nodiscard]] double share(const Rows& rows, Index row, Index feature) const {
    return size(rows, row) / areas.of_feature[feature];
  }

  /// Replaces `links` by those of a row, in order of feature, with the absorbed ones last.
  void find_links(const Rows& rows, Index row, std::vector<Link>& links) const;

  Recipe recipe;
  Map map;
  Areas areas;
  std::optional<Absorption> absorption;
};

}  // namespace acetate::detail
