#include "acetate/engine/overlay/labels.hpp"

namespace acetate::detail {
namespace {

/// What covers the face that a tour is in. One state is changed and changed back, so a face costs
/// no more for being inside many rings.
class Windings {
 public:
  explicit Windings(const RingTable& table)
      : table_(table),
        ring_winding_(table.rings.size()),
        parts_(table.part_count),
        covering_parts_(table.features.feature_count()) {}

  [[nodiscard]] std::span<const Index> features() const { return features_; }

  void wind(Index ring_number, int turns) {
    const RingTable::Ring& ring = table_.rings[ring_number];
    const int was_inside = ring_winding_[ring_number] != 0 ? 1 : 0;
    const int is_inside = (ring_winding_[ring_number] += turns) != 0 ? 1 : 0;
    if (ring.alone) {
      if (is_inside != was_inside) set_covering(ring.feature, is_inside != 0);
      return;
    }
    Part& part = parts_[ring.part];
    const bool covered = part.covers();
    if (ring.role == Role::hole) {
      part.holes += is_inside - was_inside;
    } else {
      part.winding += turns;
    }
    if (part.covers() == covered) return;
    const int parts = covering_parts_[ring.feature] += covered ? -1 : 1;
    if (parts == (covered ? 0 : 1)) set_covering(ring.feature, !covered);
  }

  /// Whether a valid feature could be in the state that this ring's is in.
  [[nodiscard]] bool is_regular(Index ring_number) const {
    const RingTable::Ring& ring = table_.rings[ring_number];
    if (ring.alone) return true;
    const Part& part = parts_[ring.part];
    return part.holes <= std::abs(part.winding) && std::abs(part.winding) <= 1 &&
           covering_parts_[ring.feature] <= 1;
  }

 private:
  struct Part {
    int winding = 0;
    int holes = 0;

    [[nodiscard]] bool covers() const { return winding != 0 && holes == 0; }
  };

  void set_covering(Index feature, bool covering) {
    const auto place = std::ranges::lower_bound(features_, feature);
    if (covering) {
      features_.insert(place, feature);
    } else {
      features_.erase(place);
    }
  }

  const RingTable& table_;
  std::vector<int> ring_winding_;
  std::vector<Part> parts_;
  std::vector<int> covering_parts_;
  std::vector<Index> features_;
};

}  // namespace

Labels label_faces(const FaceTree& tree, const EdgeSources& sources, const RingTable& rings,
                   std::span<const int> at_first_face, const Context& context) {
  Labels labels;
  labels.covers.list_of.resize(tree.face_count());
  Windings windings(rings);
  const auto judge = [&](Index ring) {
    if (!windings.is_regular(ring)) labels.miscovering.push_back(rings.rings[ring].feature);
  };
  for (Index ring = 0; ring < at_first_face.size(); ++ring)
    windings.wind(ring, at_first_face[ring]);
  for (Index ring = 0; ring < at_first_face.size(); ++ring) judge(ring);

  const auto cross = [&](Halfedge h) {
    for_each_winding(sources, h, [&](Index ring, int turns) { windings.wind(ring, turns); });
  };
  const auto arrive = [&](Face face, Halfedge by) {
    const Index visited = labels.covers.lists.add(windings.features());
    labels.covers.list_of[face] = visited;
    if (visited % block_size == 0) context.report("label", visited / (1.0 * tree.face_count()));
    if (by == none<Halfedge>) return;
    for (const Source source : sources[edge(by)]) judge(source.curve());
  };
  tree.tour(cross, arrive);
  return labels;
}

}  // namespace acetate::detail
