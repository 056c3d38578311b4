#pragma once

#include "acetate/engine/context.hpp"
#include "acetate/engine/overlay/rings.hpp"

namespace acetate::detail {

/// The features that cover each face, in ascending order.
struct Covers {
  Table<Face, Index> list_of;
  Lists<Index> lists;

  std::span<const Index> operator[](Face f) const { return lists[list_of[f]]; }
};

struct Labels {
  Covers covers;

  /// Features with a face that is in a hole but not in its shell, in two holes, or in two parts.
  std::vector<Index> miscovering;
};

/// Labels the faces of an arrangement of rings from the windings that change across its edges.
Labels label_faces(const Topology& topology, const EdgeSources& sources, const RingTable& rings,
                   const Context& context);

}  // namespace acetate::detail
