// Finds which features cover each face, by propagating winding numbers.
//
// Crossing an edge from right to left adds 1 to the winding number of each ring that runs along the
// edge, and subtracts 1 for each ring that runs against it. Rings are closed, so the numbers in a
// face do not depend on the route taken to it. A tour of the `FaceTree` keeps the numbers up to
// date and writes down the covering features at each face. No geometry is tested, and the cost is
// about the number of rings along the tree's edges plus the size of the labels.
//
// The tour is cut into legs for the threads. Each leg starts and ends at face 0, so it leaves its
// thread's winding numbers as it found them.

#include "acetate/detail/labels/labels.hpp"

#include <atomic>

namespace acetate::detail {
namespace {

/// The change in one ring's winding number on crossing an edge.
struct Change {
  RingTable::Ring ring;
  Index number;
  int turns;
};

/// The winding numbers, and the covering features, at the face that a tour has reached. They are
/// updated in place, so a face costs no more for being inside many rings.
class Windings {
 public:
  Windings(const RingTable& table, std::span<const Change> at_first_face)
      : ring_winding_(table.rings.size()),
        parts_(table.part_count),
        covering_parts_(table.features.feature_count()) {
    for (const Change& change : at_first_face) wind(change, 1);
  }

  [[nodiscard]] std::span<const Index> features() const { return features_; }

  /// Applies a change if `way` is 1, and undoes it if `way` is -1.
  void wind(const Change& change, int way) {
    const RingTable::Ring& ring = change.ring;
    const int turns = way * change.turns;
    const int was_inside = ring_winding_[change.number] != 0 ? 1 : 0;
    const int is_inside = (ring_winding_[change.number] += turns) != 0 ? 1 : 0;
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

  /// Whether the ring's feature covers the current face, or does not, in a way that a valid polygon
  /// could.
  [[nodiscard]] bool is_regular(const RingTable::Ring& ring) const {
    if (ring.alone) return true;
    const Part& part = parts_[ring.part];
    return part.holes <= std::abs(part.winding) && std::abs(part.winding) <= 1 &&
           covering_parts_[ring.feature] <= 1;
  }

 private:
  /// The state of one polygon: the winding number of its shell or its loose rings, and the number
  /// of its holes that contain the current face.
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

  std::vector<int> ring_winding_;
  std::vector<Part> parts_;
  std::vector<int> covering_parts_;
  std::vector<Index> features_;
};

/// The labels of the faces in one range of positions of the tree.
struct TourLeg {
  Lists<Index> covers;
  std::vector<std::pair<Index, Halfedge>> irregular_covers;
};

class Labeller {
 public:
  Labeller(const FaceTree& tree, const EdgeSources& sources, const RingTable& rings,
           std::span<const int> at_first_face)
      : tree_(tree), sources_(sources), rings_(rings) {
    for (Index r = 0; r < at_first_face.size(); ++r) {
      if (at_first_face[r] != 0) at_first_face_.push_back({rings.rings[r], r, at_first_face[r]});
    }
  }

  TourLeg label(Index begin, Index end) {
    // The changes are fetched before the tour, so that their cache misses overlap. During the tour
    // each miss would wait for the miss before it.
    Lists<Change> ahead;
    for (Index at = begin; at < end; ++at) {
      if (at == 0) ahead.items.assign(at_first_face_.begin(), at_first_face_.end());
      if (at > 0) fetch(at, ahead.items);
      ahead.close();
    }
    Windings& windings = windings_.local(rings_, at_first_face_);
    Array<Change> on_the_way;
    const auto cross = [&](Index at, int way) {
      on_the_way.clear();
      if (at < begin) fetch(at, on_the_way);
      for (const Change& change : at < begin ? on_the_way : ahead[at - begin])
        windings.wind(change, way);
    };
    TourLeg leg;
    tree_.tour(begin, end, cross, [&](Index at) {
      leg.covers.add(windings.features());
      for (const Change& change : ahead[at - begin]) {
        if (!windings.is_regular(change.ring))
          leg.irregular_covers.emplace_back(change.ring.feature, tree_[at].entered_by);
      }
    });
    return leg;
  }

 private:
  /// Appends the changes made by entering the face at the position `at` from its parent.
  void fetch(Index at, Array<Change>& changes) const {
    for_each_winding(sources_, rings_, tree_[at].entered_by,
                     [&](Index r, int turns) { changes.push_back({rings_.rings[r], r, turns}); });
  }

  const FaceTree& tree_;
  const EdgeSources& sources_;
  const RingTable& rings_;
  std::vector<Change> at_first_face_;
  PerWorker<Windings> windings_;
};

}  // namespace

Labels label_faces(const FaceTree& tree, const EdgeSources& sources, const RingTable& rings,
                   std::span<const int> at_first_face, const Context& context) {
  Labeller labeller(tree, sources, rings, at_first_face);
  std::vector<TourLeg> legs(block_count(tree.size()));
  std::atomic<Index> done = 0;
  parallel_blocks(tree.size(), [&](Index block, Index begin, Index end) {
    legs[block] = labeller.label(begin, end);
    context.report("label", (done += end - begin) / (1.0 * tree.size()));
  });

  // The legs are in tree order. Copy their labels into face order, in which they will be read.
  Labels labels;
  Lists<Index>& covers = labels.covers.lists;
  const auto cover_at = [&](Index at) { return legs[at / block_size].covers[at % block_size]; };
  covers.starts.resize(tree.size() + std::size_t{1});
  covers.starts.back() = 0;
  parallel_for(tree.size(), [&](Index at) {
    covers.starts[index(tree[at].face)] = static_cast<Index>(cover_at(at).size());
  });
  covers.items.resize(
      checked_count(counts_to_offsets(covers.starts), "pairs of a face and a feature over it"));
  parallel_for(tree.size(), [&](Index at) {
    std::ranges::copy(cover_at(at), covers.items.begin() + covers.starts[index(tree[at].face)]);
  });
  for (const TourLeg& leg : legs) {
    labels.irregular_covers.insert(labels.irregular_covers.end(), leg.irregular_covers.begin(),
                                   leg.irregular_covers.end());
  }
  return labels;
}

}  // namespace acetate::detail
