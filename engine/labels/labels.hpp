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

  /// Each feature that covers a face as no valid polygon could, with a half-edge of that face. Such
  /// a face is in a hole but outside the shell, in two holes, in two parts, or wound round twice.
  std::vector<std::pair<Index, Halfedge>> irregular_covers;
};

/// Finds the features that cover each face of an arrangement of rings. `at_first_face` holds each
/// ring's winding number round face 0, and may be empty if all are zero.
Labels label_faces(const FaceTree& tree, const EdgeSources& sources, const RingTable& rings,
                   std::span<const int> at_first_face, const Context& context);

/// Labels the faces of a sweep's result, on any surface.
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
