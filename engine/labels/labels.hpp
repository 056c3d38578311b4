#pragma once

#include "acetate/detail/labels/outside.hpp"
#include "acetate/engine/context.hpp"

namespace acetate::detail {

/// The features that cover each face, in ascending order.
struct Covers {
  Lists<Index> lists;

  std::span<const Index> operator[](Face f) const { return lists[index(f)]; }
};

struct Labels {
  Covers covers;

  /// Features with a face that is in a hole but not in its shell, in two holes, or in two parts;
  /// and a half-edge of that face.
  std::vector<std::pair<Index, Halfedge>> miscovering;
};

/// Labels the faces of an arrangement of rings from the windings that change across its edges.
/// `at_first_face` has each ring's winding round face 0, and may be empty if all are zero.
Labels label_faces(const FaceTree& tree, const EdgeSources& sources, const RingTable& rings,
                   std::span<const int> at_first_face, const Context& context);

template <Geometry G>
Labels label_faces(const Swept<G>& swept, const RingTable& rings, const Context& context) {
  const FaceTree tree(swept.subdivision.topology);
  std::vector<int> at_first_face;
  if constexpr (has_poles<G>) {
    at_first_face = windings_at_first_face(swept, tree, rings);
  }
  return label_faces(tree, swept.subdivision.sources, rings, at_first_face, context);
}

}  // namespace acetate::detail
