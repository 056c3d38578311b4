#pragma once

#include "acetate/engine/support/lists.hpp"
#include "acetate/engine/topology/topology.hpp"

namespace acetate::detail {

/// A way to reach every face from face 0 by crossing edges: a spanning tree of the dual graph.
/// Labels travel along it, so no face needs to hold a point that doubles can name.
class FaceTree {
 public:
  explicit FaceTree(const Topology& topology);

  [[nodiscard]] Index face_count() const { return steps_.size(); }

  /// Goes depth first. Calls `cross(h)` for each step from the right of `h` to its left, outward
  /// and back again, and `arrive(face, h)` on first reaching a face; `h` is none for face 0.
  template <class Cross, class Arrive>
  void tour(Cross cross, Arrive arrive) const {
    struct Visit {
      Halfedge entered_by;
      Index next_step;
      Index end_step;
    };
    std::vector<Visit> path;
    const auto enter = [&](Face face, Halfedge by) {
      arrive(face, by);
      path.push_back({by, steps_.starts[index(face)], steps_.starts[index(face) + 1]});
    };
    enter(Face{0}, none<Halfedge>);
    while (!path.empty()) {
      Visit& visit = path.back();
      if (visit.next_step == visit.end_step) {
        if (visit.entered_by != none<Halfedge>) cross(twin(visit.entered_by));
        path.pop_back();
      } else if (const Step step = steps_.items[visit.next_step++];
                 twin(step.across) != visit.entered_by) {
        cross(step.across);
        enter(step.into, step.across);
      }
    }
  }

 private:
  struct Step {
    Halfedge across;
    Face into;
  };

  Lists<Step> steps_;
};

}  // namespace acetate::detail
