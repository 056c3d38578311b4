// Finds the boundaries and faces of a half-edge structure that has only its `next` links.
//
// Both steps use union-find, in almost linear time. The first joins each half-edge to its
// successor, which gives the cycles. The second joins the cycles that the sweep saw on one face.
// Sets are numbered by their smallest members, so the result does not depend on the number of
// threads.

#include "acetate/detail/support/disjoint_sets.hpp"
#include "acetate/detail/support/parallel.hpp"
#include "acetate/detail/topology/topology.hpp"

namespace acetate::detail {
namespace {

/// Joins each half-edge to its successor instead of walking the cycles. A sweep numbers neighbours
/// closely, so this reads memory almost in order, and most joins stay within one task's block.
Partition find_cycles(const Topology& topology) {
  const std::size_t count = topology.links.size();
  const std::size_t shares = std::clamp<std::size_t>(block_count(count), 1, 2 * worker_count());
  DisjointSets cycles(count);
  std::vector<std::vector<Index>> leaving(shares);
  parallel_tasks(shares, [&](Index share) {
    const auto begin = static_cast<Index>(count * share / shares);
    const auto end = static_cast<Index>(count * (share + 1) / shares);
    for (Index h = begin; h < end; ++h) {
      const Index next = index(topology.next(Halfedge{h}));
      if (begin <= next && next < end) {
        cycles.join(h, next);
      } else {
        leaving[share].push_back(h);
      }
    }
  });
  for (const auto& halfedges : leaving) {
    for (const Index h : halfedges) cycles.join(h, index(topology.next(Halfedge{h})));
  }
  return std::move(cycles).number();
}

}  // namespace

void find_faces(Topology& topology, std::span<const SameFace> pairs,
                std::span<const IsolatedVertex> isolated) {
  Partition cycles = find_cycles(topology);
  topology.boundary_of.swap(cycles.set_of);

  // Member 0 stands for face 0, and member c + 1 for cycle c.
  const auto member = [&](Halfedge h) {
    return h == none<Halfedge> ? 0 : topology.boundary_of[h] + 1;
  };
  DisjointSets sets(cycles.smallest.size() + 1);
  for (const SameFace& pair : pairs) sets.join(member(pair.a), member(pair.b));
  const Partition faces = std::move(sets).number();

  auto& boundaries = topology.boundaries;
  reserve_in_parallel(boundaries, cycles.smallest.size() + isolated.size());
  for (std::size_t cycle = 0; cycle < cycles.smallest.size(); ++cycle) {
    boundaries.push_back(
        {Halfedge{cycles.smallest[cycle]}, none<Vertex>, Face{faces.set_of[cycle + 1]}, {}, {}});
  }
  for (const auto& [vertex, beside] : isolated) {
    topology.anchors[vertex] = Topology::Anchor(Boundary{static_cast<Index>(boundaries.size())});
    boundaries.push_back({none<Halfedge>, vertex, Face{faces.set_of[member(beside)]}, {}, {}});
  }
  topology.first_boundary.assign(faces.smallest.size(), none<Boundary>);
  for (auto b = static_cast<Index>(boundaries.size()); b-- > 0;) {
    auto& record = boundaries[Boundary{b}];
    record.next = std::exchange(topology.first_boundary[record.face], Boundary{b});
    record.previous = none<Boundary>;
    if (record.next != none<Boundary>) boundaries[record.next].previous = Boundary{b};
  }
}

}  // namespace acetate::detail
