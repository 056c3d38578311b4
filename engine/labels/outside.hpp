#pragma once

// The sphere has no unbounded face, so which side of each ring is its outside must be decided.

#include "acetate/detail/labels/face_tree.hpp"
#include "acetate/detail/labels/rings.hpp"
#include "acetate/detail/sweep/sweep.hpp"
#include "acetate/engine/geometry/sphere/sphere.hpp"

namespace acetate::detail {

/// Each ring's winding number round face 0, where the ring's outside has the number zero.
///
/// The outside is where the ring has the winding number that covers the most area. For an oriented
/// ring, it is the side on the right of a shell and on the left of a hole.
std::vector<int> windings_at_first_face(const Swept<Sphere>& swept, const FaceTree& tree,
                                        const RingTable& rings);

}  // namespace acetate::detail
