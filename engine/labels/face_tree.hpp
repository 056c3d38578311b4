#pragma once

#include "acetate/detail/support/lists.hpp"
#include "acetate/detail/topology/topology.hpp"

namespace acetate::detail {

/// A way to reach every face from face 0 by crossing edges: a spanning tree of the dual graph, laid
/// out in depth-first order. Labels travel along it, so no face needs to hold a point that doubles
/// can name.
class FaceTree {
 public:
  struct Visit {
    Face face;
    Halfedge entered_by;  ///< It has the face on its left. None for face 0.
    Index parent;         ///< The position of the face on its right.
  };

  explicit FaceTree(const Topology& topology);

  [[nodiscard]] Index size() const { return static_cast<Index>(visits_.size()); }
  const Visit& operator[](Index position) const { return visits_[position]; }

  /// Goes from face 0 through the faces at some positions, and back. Calls `cross(position, 1)` for
  /// each step into a face from its parent and `cross(position, -1)` for each step back, and
  /// `arrive(position)` on reaching one of those faces. Tours of different positions are
  /// independent.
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
