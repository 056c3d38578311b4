// Builds the spanning tree in nearly linear time, with no adjacency lists and no recursion.
//
// Union-find accepts each edge that joins two faces not yet connected, as in Kruskal's algorithm. A
// face records only its degree and the xor of its neighbours in the tree, so when its degree is 1
// the xor is its one remaining neighbour. Removing leaves until only face 0 is left therefore gives
// every face its parent and the size of its subtree, and those sizes give the positions in
// preorder.

#include "acetate/detail/labels/face_tree.hpp"

#include "acetate/detail/support/disjoint_sets.hpp"
#include "acetate/detail/support/parallel.hpp"

namespace acetate::detail {
namespace {

/// A face of the tree while it is being built.
struct Node {
  Index degree;      ///< The number of its neighbours; later, its position.
  Index neighbours;  ///< The xor of the neighbouring faces.
  Index halfedges;   ///< The xor of its own half-edges that border those faces.
  Index size;        ///< The size of its subtree; later, the position for its next child.
};

/// Chooses the edges of the spanning tree.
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
  // After a sweep of the plane, each face has an earlier face across its first edge, so the first
  // edges already span the faces. The second loop is for other arrangements.
  for (const Branch& branch : first_edges) offer(branch);
  for (Index e = 0; needed > 0; ++e) {
    if (topology.is_live(Edge{e})) offer(branch_at(forward(Edge{e})));
  }
  return nodes;
}

}  // namespace

FaceTree::FaceTree(const Topology& topology) : visits_(topology.live_faces()) {
  Array<Node> nodes = span_faces(topology);
  // Removing leaves gives each face its parent, and lists children before their parents.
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
  // Parents come first in reverse order, and hand out positions to their children.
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
