#include "acetate/engine/overlay/overlay.hpp"

#include "acetate/engine/support/disjoint_sets.hpp"

namespace acetate::detail {

Table<Face, Face> containing_faces(const Topology& overlay, const EdgeSources& sources,
                                   const Topology& input, Index first_curve) {
  // The input's own edges tell the faces beside them. Across any other edge nothing changes.
  Table<Face, Face> containing(overlay.face_count(), none<Face>);
  DisjointSets unchanged(overlay.face_count());
  for (Index i = 0; i < overlay.edge_count(); ++i) {
    const Edge e{i};
    const Face above = overlay.face(forward(e));
    const Face below = overlay.face(backward(e));
    const auto own = std::ranges::find_if(
        sources[e], [&](Source s) { return s.curve() - first_curve < input.edge_count(); });
    if (own == sources[e].end()) {
      unchanged.join(index(above), index(below));
    } else {
      const Edge original{own->curve() - first_curve};
      containing[above] = input.face(forward(original));
      containing[below] = input.face(backward(original));
    }
  }
  const Partition regions = std::move(unchanged).number();
  std::vector<Face> of_region(regions.smallest.size(), Face{0});
  for (Index f = 0; f < overlay.face_count(); ++f) {
    if (containing[Face{f}] != none<Face>) of_region[regions.set_of[f]] = containing[Face{f}];
  }
  for (Index f = 0; f < overlay.face_count(); ++f) {
    containing[Face{f}] = of_region[regions.set_of[f]];
  }
  return containing;
}

}  // namespace acetate::detail
