// Eliminates slivers by greedy region merging, as the Eliminate tools of GIS programs do.
//
// The faces are first grouped into regions with the same sources. Overlaps are then given to one
// feature, and gaps to a neighbour, if the rules ask for that. Last, a priority queue yields the
// smallest sliver, which union-find merges into its best neighbour, until no sliver can be merged.
// Each merge walks the border of the region that is absorbed.
//
// Only labels change, so the result is still a partition of the same arrangement, and merging can
// make no new gap or overlap. A count of the regions that name each feature keeps a feature's last
// region from being absorbed.

#include "acetate/detail/overlay/slivers.hpp"

#include <map>
#include <numbers>
#include <queue>

#include "acetate/detail/overlay/rows.hpp"
#include "acetate/detail/overlay/width.hpp"
#include "acetate/detail/shapes/arc_edges.hpp"

namespace acetate::detail {
namespace {

using Features = std::span<const Index>;

bool share_any(Features a, Features b) { return std::ranges::find_first_of(a, b) != a.end(); }

/// Merges regions into groups. A group is known by its lowest region, and lists its regions through
/// `next_member_`.
class Absorber {
 public:
  Absorber(const RoundedArrangement& map, const Areas& areas, Operation operation,
           const SliverRules& rules, const Context& context)
      : map_(map),
        context_(context),
        ruler_(map.ruler()),
        operation_(operation),
        rules_(rules),
        regions_(map, areas, operation),
        sets_(regions_.faces.size()),
        groups_naming_(map.features.feature_count()) {
    for (Index r = 0; r < regions_.faces.size(); ++r) {
      if (r % block_size == 0) context_.check();
      groups_.push_back({map.covers[Face{regions_.faces[r].front()}], regions_.areas[r], r});
      next_member_.push_back(no_index);
      for (const Index feature : named(r)) ++groups_naming_[feature];
    }
  }

  /// Gives each overlap to one of its features. First, taking the overlaps from the largest down,
  /// an overlap goes to the smallest of its features that has no region of its own yet. Each
  /// remaining overlap goes to the feature with which it shares the longest border.
  void settle_overlaps(std::span<const double> feature_areas) {
    std::vector<Index> overlaps;
    std::vector<bool> has_region(groups_naming_.size());
    for (Index r = 0; r < groups_.size(); ++r) {
      if (named(r).size() > 1) overlaps.push_back(r);
      if (named(r).size() == 1) has_region[named(r).front()] = true;
    }
    std::ranges::stable_sort(overlaps, std::greater(), [&](Index r) { return groups_[r].area; });
    for (const Index r : overlaps) {
      context_.check();
      const Features claims = named(r);
      const auto weakest = std::ranges::min_element(claims, {}, [&](Index f) {
        return std::pair<bool, double>(has_region[f], feature_areas[f]);
      });
      if (has_region[*weakest]) continue;
      has_region[*weakest] = true;
      relabel(r, {weakest, 1});
    }
    for (const Index r : overlaps) {
      context_.check();
      const Features claims = named(r);
      std::map<Index, double> borders;
      for (const auto& [other, length] : neighbours(r)) {
        if (named(other).size() == 1) borders[named(other).front()] += length;
      }
      relabel(r, {std::ranges::max_element(claims, {}, [&](Index f) { return borders[f]; }), 1});
    }
  }

  void fill_gaps() {
    for (Index r = 0; r < groups_.size(); ++r) {
      if (r == regions_.outside || sets_.find(r) != r || !named(r).empty()) continue;
      context_.check();
      if ((rules_.clean && groups_[r].area <= rules_.max_gap) || (rules_.fill_gaps && is_small(r)))
        merge_away(r);
    }
  }

  void merge_slivers() {
    using Entry = std::pair<double, Index>;
    std::vector<Index> roots(groups_.size());
    for (Index r = 0; r < roots.size(); ++r) roots[r] = sets_.find(r);
    const auto root_of = [&](Index r) { return roots[r]; };
    const auto test_size = [&](Index r) {
      if (r % 256 == 0) context_.check();
      groups_[r].is_small = roots[r] == r && !named(r).empty() && is_small(r, root_of);
    };
    parallel_for(groups_.size(), test_size, 256);
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
    for (Index r = 0; r < groups_.size(); ++r) {
      if (groups_[r].is_small) queue.emplace(groups_[r].area, r);
    }
    while (!queue.empty()) {
      const auto [area, r] = queue.top();
      queue.pop();
      if (sets_.find(r) != r || groups_[r].area != area) continue;
      context_.check();
      // A group that has grown is tested again only here, at the front of the queue. The smallest
      // group merges first, so a sliver's area at least doubles between two such tests.
      groups_[r].is_small &= next_member_[r] == no_index || is_small(r);
      const Index grown = groups_[r].is_small ? merge_away(r) : no_index;
      if (grown != no_index && groups_[grown].is_small) queue.emplace(groups_[grown].area, grown);
    }
  }

  /// Records what has changed in `changes`, and returns the new covers of all faces.
  Covers finish(Absorption& changes) {
    changes.faces = Bits<Face>(map_.topology.face_count());
    for (Index r = 0; r < groups_.size(); ++r) {
      if (r % block_size == 0) context_.check();
      const Features before =
          named_features(operation_, map_.covers[Face{regions_.faces[r].front()}], map_.features);
      if (std::ranges::equal(before, named(sets_.find(r)))) continue;
      for (const Index f : regions_.faces[r]) changes.faces.insert(Face{f});
      ++(before.empty()                      ? changes.filled_gaps
         : rules_.clean && before.size() > 1 ? changes.settled_overlaps
                                             : changes.merged_faces);
    }
    Covers covers;
    for (Index f = 0; f < map_.topology.face_count(); ++f) {
      covers.lists.add(changes.faces.contains(Face{f})
                           ? groups_[sets_.find(regions_.partition.set_of[f])].cover
                           : map_.covers[Face{f}]);
    }
    return covers;
  }

 private:
  struct Group {
    Features cover;
    double area;
    Index last_member;
    bool is_small = false;
  };

  [[nodiscard]] Features named(Index group) const {
    return named_features(operation_, groups_[group].cover, map_.features);
  }

  void relabel(Index group, Features cover) {
    for (const Index feature : named(group)) --groups_naming_[feature];
    groups_[group].cover = cover;
    for (const Index feature : named(group)) ++groups_naming_[feature];
  }

  /// Calls `visit(halfedge, neighbouring_group)` along a group's border. `root_of` gives the group
  /// of a region.
  template <class RootOf, class Visit>
  void for_each_side(Index group, RootOf root_of, Visit visit) const {
    for (Index member = group; member != no_index; member = next_member_[member]) {
      for (const Index f : regions_.faces[member]) {
        map_.topology.for_each_around(Face{f}, [&](Halfedge h) {
          const Index beyond =
              root_of(regions_.partition.set_of[index(map_.topology.face(twin(h)))]);
          if (beyond != group) visit(h, beyond);
        });
      }
    }
  }

  bool is_small(Index group) {
    return is_small(group, [&](Index r) { return sets_.find(r); });
  }

  /// Whether a group is under the minimum area or width. Bounds on the area settle most cases
  /// before the costly test with a disc.
  template <class RootOf>
  [[nodiscard]] bool is_small(Index group, RootOf root_of) const {
    const double area = groups_[group].area;
    const double width = rules_.min_width;
    if (area < std::max(rules_.min_area, std::numbers::pi / 4 * width * width)) return true;
    if (width == 0) return false;
    std::vector<Side> sides;
    std::optional<Place> origin;
    double perimeter = 0;
    for_each_side(group, root_of, [&](Halfedge h, Index) {
      const Place from = ruler_.place(map_.start(h));
      const Place to = ruler_.place(map_.end(h));
      if (!origin) origin = from;
      sides.push_back({ruler_.offset(*origin, from), ruler_.offset(*origin, to)});
      perimeter += ruler_.distance(from, to);
    });
    // If no disc fitted, every point would be near the border, and the area could not be this
    // large.
    if (area > width * perimeter + static_cast<double>(sides.size()) * width * width) return false;
    return !holds_disc(sides, width);
  }

  /// The neighbouring groups, each with the length of the border that it shares with `group`.
  std::map<Index, double> neighbours(Index group) {
    std::map<Index, double> lengths;
    for_each_side(
        group, [&](Index r) { return sets_.find(r); },
        [&](Halfedge h, Index beyond) { lengths[beyond] += length_of(map_, ruler_, h); });
    return lengths;
  }

  /// Merges a group into its best neighbour, and returns the merged group. Returns `no_index` if
  /// the group is the last of some feature, or has no neighbour that the operation keeps.
  Index merge_away(Index group) {
    const Features own = named(group);
    if (std::ranges::any_of(own, [&](Index feature) { return groups_naming_[feature] == 1; }))
      return no_index;

    Index best = no_index;
    std::tuple<bool, bool, double> best_claim;
    for (const auto& [other, length] : neighbours(group)) {
      const Features theirs = named(other);
      const std::tuple claim(std::ranges::equal(own, theirs),
                             share_any(map_.features.in_layer(own, 0), theirs), length);
      if (!theirs.empty() && (best == no_index || claim > best_claim))
        std::tie(best, best_claim) = std::tie(other, claim);
    }
    if (best == no_index) return no_index;

    relabel(group, {});
    sets_.join(group, best);
    const auto [first, second] = std::minmax(group, best);
    next_member_[groups_[first].last_member] = second;
    groups_[first] = {groups_[best].cover, groups_[group].area + groups_[best].area,
                      groups_[second].last_member, groups_[best].is_small};
    return first;
  }

  const RoundedArrangement& map_;
  const Context& context_;
  Ruler ruler_;
  Operation operation_;
  SliverRules rules_;
  Regions regions_;
  DisjointSets sets_;
  std::vector<Group> groups_;
  std::vector<Index> next_member_;
  std::vector<Index> groups_naming_;  ///< The number of groups that name each feature.
};

}  // namespace

Regions::Regions(const RoundedArrangement& map, const Areas& face_areas, Operation operation)
    : partition(uniform_regions(map.topology, map.covers, map.features, operation)),
      faces(members_of(partition)) {
  for (Index r = 0; r < faces.size(); ++r) areas.push_back(face_areas.of(faces[r]));
  // In the plane the outside is the region of face 0. On the sphere it is the largest region.
  // Either counts only if the operation drops it.
  const auto first = map.surface == Surface::plane
                         ? Index{0}
                         : static_cast<Index>(std::ranges::max_element(areas) - areas.begin());
  if (named_features(operation, map.covers[Face{faces[first].front()}], map.features).empty())
    outside = first;
}

Absorption absorb(RoundedArrangement& map, Areas& areas, Operation operation,
                  const SliverRules& rules, const Context& context) {
  Absorber absorber(map, areas, operation, rules, context);
  if (rules.clean) absorber.settle_overlaps(areas.of_feature);
  if (rules.clean || rules.fill_gaps) absorber.fill_gaps();
  absorber.merge_slivers();
  Absorption changes;
  Covers covers = absorber.finish(changes);
  changes.covers_before = std::exchange(map.covers, std::move(covers));
  changes.feature_areas_before = std::exchange(areas.of_feature, feature_areas(map, areas));
  return changes;
}

std::size_t estimate_slivers(const RoundedArrangement& map) {
  constexpr Index sample_size = 512;
  constexpr int most_edges = 256;
  constexpr double thinness = 100;  // Perimeter squared over area: a strip of 1 by 23.
  const Topology& topology = map.topology;
  const Index step = topology.face_count() / sample_size + 1;
  std::size_t thin = 0;
  for (Index f = 1; f < topology.face_count(); f += step) {
    const Halfedge first = topology.boundaries[topology.first_boundary[Face{f}]].first;
    if (first == none<Halfedge> || map.covers[Face{f}].empty() || map.is_curved) continue;
    const XY origin = map.start(first);
    double area = 0;
    double perimeter = 0;
    Halfedge h = first;
    for (int edges = 0; edges == 0 || (h != first && edges < most_edges); ++edges) {
      const XY a = map.start(h);
      const XY b = map.end(h);
      area += ((a.x - origin.x) * (b.y - origin.y) - (a.y - origin.y) * (b.x - origin.x)) / 2;
      perimeter += std::hypot(b.x - a.x, b.y - a.y);
      h = topology.next(h);
    }
    if (h == first && perimeter * perimeter > thinness * area) thin += step;
  }
  return thin;
}

}  // namespace acetate::detail
