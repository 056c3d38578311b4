#include "acetate/detail/labels/face_tree.hpp"

#include "acetate/detail/support/disjoint_sets.hpp"
#include "acetate/detail/support/parallel.hpp"

namespace acetate::detail {
namespace {

/// A face's neighbours in the tree, and the half-edges of its own that lead to them, each all xored
/// together. When only one neighbour is left, that is the parent.
struct Node {
  Index degree;
  Index neighbours;
  Index halfedges;
  Index size;  ///< Of its subtree; and later, the position for its next child.
};

Array<Node> span_faces(const Topology& topology) {
  struct Branch {
    Halfedge across;
    Face left;
    Face right;
  };
  const auto branch_at = [&](Halfedge h) {
    return Branch{h, topology.face(h), topology.face(twin(h))};
  };
  Array<Node> nodes(topology.face_count());
  Array<Branch> first_edges(topology.face_count());
  parallel_for(topology.face_count(), [&](Index f) {
    const Boundary first = topology.first_boundary[Face{f}];
    first_edges[f] =
        f == 0 || first == none<Boundary> || topology.boundaries[first].first == none<Halfedge>
            ? Branch{}
            : branch_at(topology.boundaries[first].first);
    nodes[f] = {0, 0, 0, 1};
  });
  std::size_t needed = topology.live_faces() - 1;
  DisjointSets reached(topology.face_count());
  const auto offer = [&](const Branch& branch) {
    if (!reached.join(index(branch.left), index(branch.right))) return;
    --needed;
    const auto add = [&](Face own, Face other, Halfedge h) {
      Node& node = nodes[index(own)];
      node = {node.degree + 1, node.neighbours ^ index(other), node.halfedges ^ index(h), 1};
    };
    add(branch.left, branch.right, branch.across);
    add(branch.right, branch.left, twin(branch.across));
  };
  // After a sweep of the plane, each face has an earlier one across its first edge.
  for (const Branch& branch : first_edges) offer(branch);
  for (Index e = 0; needed > 0; ++e) {
    if (topology.is_live(Edge{e})) offer(branch_at(forward(Edge{e})));
  }
  return nodes;
}

}  // namespace

FaceTree::FaceTree(const Topology& topology) : visits_(topology.live_faces()) {
  Array<Node> nodes = span_faces(topology);
  // Picking off leaves gives each face its parent, and lists children before their parents.
  Array<Index> picked;
  reserve_in_parallel(picked, visits_.size());
  for (Index start = topology.face_count(); start-- > 1;) {
    for (Index f = start; f >= start && nodes[f].degree == 1; f = nodes[f].neighbours) {
      Node& leaf = nodes[f];
      Node& parent = nodes[leaf.neighbours];
      leaf.degree = 0;
      parent = {parent.degree - 1, parent.neighbours ^ f, parent.halfedges ^ leaf.halfedges ^ 1,
                parent.size + leaf.size};
      picked.push_back(f);
    }
  }
  // `degree` now holds the position.
  nodes[0] = {0, 0, 0, 1};
  for (auto f = picked.rbegin(); f != picked.rend(); ++f) {
    Node& node = nodes[*f];
    Index& next = nodes[node.neighbours].size;
    node.degree = std::exchange(next, next + node.size);
    node.size = node.degree + 1;
  }
  visits_[0] = {Face{0}, none<Halfedge>, 0};
  parallel_for(picked.size(), [&](Index i) {
    const Node& node = nodes[picked[i]];
    visits_[node.degree] = {Face{picked[i]}, Halfedge{node.halfedges},
                            nodes[node.neighbours].degree};
  });
}

}  // namespace acetate::detail
