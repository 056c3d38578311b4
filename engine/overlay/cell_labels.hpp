#pragma once

// The labels of edges and vertices. Features are closed sets, so a polygon has its border and a
// line its ends.

#include <boost/container/small_vector.hpp>

#include "acetate/detail/overlay/rows.hpp"
#include "acetate/detail/rounding/rounded_arrangement.hpp"

namespace acetate::detail {

/// A feature that has a cell, and how: `feature * 4 + incidence`.
using Member = Index;

/// The members of a cell, in ascending order.
using Label = boost::container::small_vector<Member, 8>;

constexpr Index feature_of(Member member) { return member / 4; }
constexpr Incidence incidence_of(Member member) { return static_cast<Incidence>(member % 4); }

class CellLabels {
 public:
  explicit CellLabels(const RoundedArrangement& map);

  [[nodiscard]] Label of(Face f) const;
  [[nodiscard]] Label of(Halfedge h) const;
  [[nodiscard]] Label of(Vertex v) const;

  /// Of a quiet step, which lies wholly in the face where it starts.
  [[nodiscard]] Label of(LineStep isolated_run) const;

  /// The members that an operation names.
  [[nodiscard]] Label named(Operation operation, const Label& label) const;

 private:
  const RoundedArrangement& map_;
  Lists<Index> points_at_;  ///< The features that have a point at each vertex.
};

}  // namespace acetate::detail
