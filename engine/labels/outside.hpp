#pragma once

// The sphere has no outside face, so each ring's outside must be chosen.

#include "acetate/detail/labels/face_tree.hpp"
#include "acetate/detail/labels/rings.hpp"
#include "acetate/detail/sweep/sweep.hpp"
#include "acetate/engine/geometry/sphere/sphere.hpp"

namespace acetate::detail {

/// How often each ring winds round face 0, counted from the ring's outside.
///
/// The outside is the winding number that covers the most area. For an oriented ring, it is the
/// side on the right of a shell and on the left of a hole.
std::vector<int> windings_at_first_face(const Swept<Sphere>& swept, const FaceTree& tree,
                                        const RingTable& rings);

}  // namespace acetate::detail
