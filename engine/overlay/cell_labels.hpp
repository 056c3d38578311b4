#pragma once

// Labels the cells of an arrangement, which are its faces, edges and vertices, with the features
// that contain them. Features are closed sets, so a polygon contains its border and a line its
// ends.
//
// Only the labels of faces are stored. An edge's label is derived from the lines along it and the
// two faces beside it, and a vertex's label from its points and the edges round it, in time about
// proportional to the sizes of those labels.

#include <boost/container/small_vector.hpp>

#include "acetate/detail/overlay/rows.hpp"
#include "acetate/detail/rounding/rounded_arrangement.hpp"

namespace acetate::detail {

/// A feature that contains a cell, and its `Incidence` there, packed as `feature * 4 + incidence`.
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

  /// The label of a run of isolated segments. As far as other layers go, the run lies wholly in the
  /// face where it starts.
  [[nodiscard]] Label of(LineStep isolated_run) const;

  /// The members of a label that an operation keeps as sources. See `named_features`.
  [[nodiscard]] Label named(Operation operation, const Label& label) const;

 private:
  const RoundedArrangement& map_;
  Lists<Index> points_at_;  ///< The features that have a point at each vertex.
};

}  // namespace acetate::detail
