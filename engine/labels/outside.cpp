#include "acetate/detail/labels/outside.hpp"

#include <map>

#include "acetate/detail/geometry/sphere/arcs.hpp"

namespace acetate::detail {
namespace {

/// Areas closer than this, in steradians, are a tie: a ring round a hemisphere encloses its left.
/// It is far above the error of their sums, and as small as a square of 200 m on the Earth.
constexpr double tie = 1e-9;

/// Every face counts for at least this, which still shows in a sum near 4 pi. Otherwise a tiny
/// oriented ring would have only one side.
constexpr double least_area = 0x1p-47;

/// Approximate: each edge moves the area south of it from the face above to the face below.
Table<Face, double> face_areas(const Swept<Sphere>& swept) {
  const Topology& topology = swept.subdivision.topology;
  const auto& points = swept.subdivision.points;
  Table<Edge, double> south_of(topology.edge_count());
  parallel_for(topology.edge_count(), [&](Index i) {
    const Sphere::Point& left = points[topology.left(Edge{i})];
    const Sphere::Point& right = points[topology.right(Edge{i})];
    if (Sphere::border(right) == Border::top) {
      // The pole is a side of the faces round it. Of its whole length, what is west goes west.
      const double longitude = Sphere::coordinates(left).x;
      south_of[Edge{i}] = -2 * (longitude + 180) * radians_per_degree;
    } else {
      south_of[Edge{i}] =
          Sphere::border(left) == Border::bottom ? 0 : area_south_of(left.nearest, right.nearest);
    }
  });
  Table<Face, double> areas(topology.face_count(), 0.0);
  areas[swept.neighbours.top_face] = 4 * std::numbers::pi;
  for (Index i = 0; i < topology.edge_count(); ++i) {
    areas[topology.face(forward(Edge{i}))] -= south_of[Edge{i}];
    areas[topology.face(backward(Edge{i}))] += south_of[Edge{i}];
  }
  return areas;
}

/// The area that each ring has at each winding number, relative to face 0.
class AreaByWinding {
 public:
  explicit AreaByWinding(std::size_t ring_count) : rings_(ring_count) {}

  void pass(double area) { passed_ += area; }

  void wind(Index number, int turns) {
    Ring& ring = rings_[number];
    double& total = std::abs(ring.winding) <= 1 ? ring.near.at(slot(ring.winding))
                                                : far_[{number, ring.winding}];
    total += passed_ - std::exchange(ring.since, passed_);
    ring.winding += turns;
  }

  struct Share {
    double area;
    int winding;
  };

  /// The two windings with the most area, largest first.
  [[nodiscard]] std::array<Share, 2> two_largest(Index number) const {
    std::array<Share, 2> best = {Share{-1, 0}, Share{-1, 0}};
    const auto offer = [&](Share share) {
      if (share.area != 0 && share.area > best[1].area) best[1] = share;
      if (best[1].area > best[0].area) std::swap(best[0], best[1]);
    };
    for (const int winding : {-1, 0, 1}) offer({rings_[number].near.at(slot(winding)), winding});
    for (auto it = far_.lower_bound({number, INT32_MIN});
         it != far_.end() && it->first.first == number; ++it) {
      offer({it->second, it->first.second});
    }
    return best;
  }

 private:
  struct Ring {
    std::array<double, 3> near{};
    double since = 0;
    int winding = 0;
  };

  static std::size_t slot(int winding) { return winding < 0 ? 0 : winding == 0 ? 1 : 2; }

  std::vector<Ring> rings_;
  std::map<std::pair<Index, int>, double> far_;
  double passed_ = 0;
};

}  // namespace

std::vector<int> windings_at_first_face(const Swept<Sphere>& swept, const FaceTree& tree,
                                        const RingTable& rings) {
  const Table<Face, double> areas = face_areas(swept);
  AreaByWinding by_winding(rings.rings.size());
  const auto cross = [&](Index at, int way) {
    for_each_winding(swept.subdivision.sources, rings, tree[at].entered_by,
                     [&](Index ring, int turns) { by_winding.wind(ring, way * turns); });
  };
  tree.tour(0, tree.size(), cross,
            [&](Index at) { by_winding.pass(std::max(areas[tree[at].face], least_area)); });

  const double margin = tie + least_area * tree.size();
  std::vector<int> windings(rings.rings.size());
  double loose_area = 0;
  for (Index r = 0; r < windings.size(); ++r) {
    by_winding.wind(r, 0);
    const auto [first, second] = by_winding.two_largest(r);
    const RingTable::Ring& ring = rings.rings[r];
    const bool by_direction = ring.oriented && ring.role != Role::loose;
    int outside = first.winding;
    if (second.area > 0 && (by_direction || first.area - second.area < margin)) {
      outside = ring.role == Role::hole ? std::max(first.winding, second.winding)
                                        : std::min(first.winding, second.winding);
    }
    // The frame of the map is a slit on the sphere, but everyone who draws it means all of the
    // globe.
    windings[r] = ring.frames_globe ? 1 : -outside;

    // Oriented loose rings that cut out more than they enclose are cut out of the whole sphere.
    if (!ring.oriented || ring.role != Role::loose) continue;
    for (const auto& [area, winding] : {first, second})
      loose_area += std::max(area, 0.0) * (winding - outside);
    if (ring.frames_globe) loose_area += 4 * std::numbers::pi;
    const bool ends_part = r + 1 == windings.size() || rings.rings[r + 1].part != ring.part;
    if (ends_part && std::exchange(loose_area, 0) < 0) ++windings[r];
  }
  return windings;
}

}  // namespace acetate::detail
