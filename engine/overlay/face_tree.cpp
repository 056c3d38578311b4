#include "acetate/engine/overlay/face_tree.hpp"

#include "acetate/engine/support/disjoint_sets.hpp"

namespace acetate::detail {

FaceTree::FaceTree(const Topology& topology) {
  struct Branch {
    Halfedge across;
    Face left;
    Face right;
  };
  const std::size_t needed = topology.live_faces() - 1;
  Array<Branch> branches;
  branches.reserve(needed);
  DisjointSets reached(topology.face_count());
  const auto offer = [&](Halfedge h) {
    const Branch branch{h, topology.face(h), topology.face(twin(h))};
    if (reached.join(index(branch.left), index(branch.right))) branches.push_back(branch);
  };
  // After a sweep of the plane, each face has an earlier one across its first edge.
  for (Index f = 1; f < topology.face_count(); ++f) {
    if (!topology.is_live(Face{f})) continue;
    const Halfedge first = topology.boundaries[topology.first_boundary[Face{f}]].first;
    if (first != none<Halfedge>) offer(first);
  }
  for (Index e = 0; branches.size() < needed; ++e) {
    if (topology.is_live(Edge{e})) offer(forward(Edge{e}));
  }

  steps_ = group<Step>(topology.face_count(), [&](auto emit) {
    for (const auto& [across, left, right] : branches) {
      emit(index(right), {across, left});
      emit(index(left), {twin(across), right});
    }
  });
}

}  // namespace acetate::detail
