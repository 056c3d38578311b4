// On the sphere, crossing edges gives a ring's winding numbers only up to a constant. To fix the
// constant, one tour of the faces adds up the area that each ring has at each winding number.
//
// The tour keeps a running total of the area of the faces visited. When a ring's winding number
// changes, the area visited since its last change is credited to the old number. So the cost is one
// update for each ring on each edge crossed, not one for each pair of a ring and a face. The areas
// are approximate, but they only choose between the sides of a ring.

#include "acetate/detail/labels/outside.hpp"

#include <map>

#include "acetate/detail/geometry/sphere/arcs.hpp"

namespace acetate::detail {
namespace {

/// Areas that differ by less than this, in steradians, count as equal, and the ring then encloses
/// its left side. It is far above the error of the sums, and as small as a square of 200 m on the
/// Earth.
constexpr double tie = 1e-9;

/// Every face counts as at least this area, which still changes a sum near 4 pi. Otherwise a tiny
/// oriented ring would seem to have only one side.
constexpr double least_area = 0x1p-47;

/// The approximate area of each face on the unit sphere. Each edge adds the area south of it to the
/// face below it, and subtracts that area from the face above.
Table<Face, double> face_areas(const Swept<Sphere>& swept) {
  const Topology& topology = swept.subdivision.topology;
  const auto& points = swept.subdivision.points;
  Table<Edge, double> south_of(topology.edge_count());
  parallel_for(topology.edge_count(), [&](Index i) {
    const Sphere::Point& left = points[topology.left(Edge{i})];
    const Sphere::Point& right = points[topology.right(Edge{i})];
    if (Sphere::border(right) == Border::top) {
      // The edge runs up a meridian to the north pole. It adds the whole lune between -180 and that
      // meridian to the face on its west, and subtracts the lune from the face on its east.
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

/// Adds up the area that each ring has at each winding number, taking face 0 to have number zero.
class AreaByWinding {
 public:
  explicit AreaByWinding(std::size_t ring_count) : rings_(ring_count) {}

  /// Counts a face that the tour has reached.
  void pass(double area) { passed_ += area; }

  /// Credits the area passed since a ring last changed to its winding number, and then adds `turns`
  /// to that number.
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

  /// A ring's two winding numbers with the most area, largest first. A missing share has area -1.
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
    std::array<double, 3> near{};  ///< The areas at -1, 0 and 1. Other numbers are in `far_`.
    double since = 0;              ///< The value of `passed_` at the ring's last change.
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
    // A ring round the frame of a flat map is only a slit on the sphere, but it is always meant to
    // enclose the whole globe.
    windings[r] = ring.frames_globe ? 1 : -outside;

    // If the oriented loose rings of a part cut out more area than they enclose, they are holes in
    // the whole sphere.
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
