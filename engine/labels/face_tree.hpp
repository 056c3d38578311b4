#pragma once

#include "acetate/detail/support/lists.hpp"
#include "acetate/detail/topology/topology.hpp"

namespace acetate::detail {

/// A spanning tree of the dual graph, rooted at face 0: a way to reach every face by crossing
/// edges. Labels are carried along the tree instead of being found by point-in-polygon tests,
/// because a thin face may contain no point that doubles can represent.
///
/// The faces are stored in depth-first preorder, and a face's index in that order is its position.
class FaceTree {
 public:
  struct Visit {
    Face face;
    Halfedge entered_by;  ///< Between this face, on its left, and the parent. None for face 0.
    Index parent;         ///< The position of the parent.
  };

  explicit FaceTree(const Topology& topology);

  [[nodiscard]] Index size() const { return static_cast<Index>(visits_.size()); }
  const Visit& operator[](Index position) const { return visits_[position]; }

  /// Walks from face 0 through the faces at the positions from `begin` to just before `end`, and
  /// back to face 0: a part of the Euler tour. Calls `cross(position, 1)` for each step from a
  /// parent into a face, `cross(position, -1)` for each step back, and `arrive(position)` once for
  /// each face in the range. Tours of different ranges can run on different threads.
  template <class Cross, class Arrive>
  void tour(Index begin, Index end, Cross cross, Arrive arrive) const {
    std::vector<Index> path;
    for (Index at = begin; at != 0; at = visits_[at].parent) path.push_back(at);
    for (auto step = path.rbegin(); step != path.rend(); ++step) cross(*step, 1);
    Index at = begin;
    const auto climb_to = [&](Index ancestor) {
      for (; at != ancestor; at = visits_[at].parent) cross(at, -1);
    };
    arrive(at);
    for (Index next = begin + 1; next < end; ++next) {
      climb_to(visits_[next].parent);
      cross(at = next, 1);
      arrive(at);
    }
    climb_to(0);
  }

 private:
  Array<Visit> visits_;
};

}  // namespace acetate::detail
