// Snaps polylines to a set of Voronoi sites, much as S2Builder does.
//
// Sites are chosen greedily from the points, so that every point is within the tolerance of a site,
// and each point moves to its nearest site. Each edge is then routed through the sites whose
// Voronoi cells it crosses within the tolerance of the site. Bounding volume hierarchies find the
// candidates, so the cost is about O(n log n) while few points lie within a tolerance of each
// other.
//
// Between two consecutive sites of a route, the surroundings of the edge are a convex region that
// holds no site, and the new edge is a chord of that region. So the new edge passes over no site,
// and two new edges are chords of pseudo-discs, which cannot cross. Only floating-point error can
// spoil that, and it does no harm, because the result is only the input of an exact sweep.

#include "acetate/detail/snapping/snapper.hpp"

#include "acetate/detail/support/parallel.hpp"

namespace acetate::detail {
namespace {

/// A conservative test, for `BoxTree::search`, of whether a box comes within `reach` of an edge.
class Corridor {
 public:
  Corridor(const Place& from, const Place& to, const Place& reach)
      : from_(from), to_(to), reach_(reach), bounds_(Bounds::of(from, to).grown(reach)) {}

  [[nodiscard]] bool may_hold(const Place& p) const { return bounds_.meets({p, p}); }

  bool operator()(const Bounds& box) const {
    if (!bounds_.meets(box)) return false;
    // Projected onto the first two axes, the widened box must not lie wholly to one side of the
    // edge.
    const Bounds wide = box.grown(reach_);
    const double dx = to_[0] - from_[0];
    const double dy = to_[1] - from_[1];
    const auto turn = [&](bool most) {
      return dx * (((dx > 0) == most ? wide.high : wide.low)[1] - from_[1]) -
             dy * (((dy > 0) == most ? wide.low : wide.high)[0] - from_[0]);
    };
    return !(turn(true) < 0) && !(turn(false) > 0);
  }

 private:
  Place from_;
  Place to_;
  Place reach_;
  Bounds bounds_;
};

BoxTree tree_of(std::span<const Place> places) {
  Array<Bounds> boxes;
  boxes.reserve(places.size());
  for (const Place& p : places) boxes.push_back({p, p});
  return BoxTree(boxes);
}

class Snapper {
 public:
  Snapper(const Network& input, double tolerance, const Ruler& ruler)
      : input_(input),
        tolerance_(tolerance),
        ruler_(ruler),
        places_(input.points.size()),
        nearest_(input.points.size(), {no_index, tolerance}) {
    parallel_for(places_.size(), [&](Index i) { places_[i] = ruler.place(input.points[i].at); });
  }

  Network run(const Context& context) && {
    parallel_tasks(2, [&](Index task) { task == 0 ? index_edges() : index_points(); });
    choose_sites(context);
    site_tree_ = tree_of(site_places_);

    constexpr Index per_task = 64;
    const Index count = input_.chains.size();
    std::vector<Lists<Network::Node>> routed(count / per_task + 1);
    parallel_tasks(routed.size(), [&](Index task) {
      context.check();
      for (Index c = task * per_task; c < std::min(count, (task + 1) * per_task); ++c)
        route_chain(input_.chains[c], routed[task]);
    });
    for (Index c = 0; c < count; ++c) result_.chains.add(routed[c / per_task][c % per_task]);
    result_.layer_of_chain = input_.layer_of_chain;
    return std::move(result_);
  }

 private:
  /// The number of consecutive edges that share one search for nearby sites.
  static constexpr std::size_t run_length = 12;

  /// The nearest site to a point, among the sites chosen so far.
  struct Nearest {
    Index site;
    double distance;
  };

  struct InputEdge {
    Index from;
    Index to;
    Index layer;
  };

  /// A site within the tolerance of an edge's line. Places on the edge run from 0 to 1.
  struct NearbySite {
    Index site;
    double along;                     ///< The place of the site's projection.
    double off;                       ///< The distance from the site to its projection.
    double speed;                     ///< The distance that a unit of `along` covers there.
    double nearest_from = -HUGE_VAL;  ///< The place from which this site is the nearest.
  };

  void index_points() { point_tree_ = tree_of(std::span(places_).subspan(input_.fixed_count)); }

  /// Indexes the edges that a point could move onto: those of the layers before the last layer that
  /// has a movable point.
  void index_edges() {
    Index last_layer = 0;
    for (const Network::Point& p : std::span(input_.points).subspan(input_.fixed_count))
      last_layer = std::max(last_layer, p.layer);
    Array<Bounds> boxes;
    for (Index c = 0; c < input_.chains.size() && input_.layer_of_chain[c] < last_layer; ++c) {
      const auto chain = input_.chains[c];
      for (std::size_t i = 1; i < chain.size(); ++i) {
        edges_.push_back({chain[i - 1].point, chain[i].point, input_.layer_of_chain[c]});
        const Place& from = places_[chain[i - 1].point];
        const Place& to = places_[chain[i].point];
        boxes.push_back(Bounds::of(from, to).grown(ruler_.reach(from, to, tolerance_)));
      }
    }
    edge_tree_ = BoxTree(boxes);
    edge_boxes_ = std::move(boxes);
  }

  struct Projection {
    Place place;
    Index layer;
    double distance;
  };

  /// Projects `p` onto the interior of an edge within the tolerance, from a layer before `layer`.
  /// The earliest layer wins, and then the nearest edge.
  [[nodiscard]] std::optional<Projection> project(const Place& p, Index layer) const {
    std::optional<Projection> best;
    if (layer == 0) return best;
    const auto holds = [&](const Bounds& box) { return box.meets({p, p}); };
    edge_tree_.search(holds, [&](Index i) {
      const InputEdge& e = edges_[i];
      if (e.layer >= layer || !holds(edge_boxes_[i])) return;
      const Ruler::Foot foot = ruler_.foot(places_[e.from], places_[e.to], p);
      const double distance = ruler_.distance(p, foot.place);
      if (0 < foot.along && foot.along < 1 && distance < tolerance_ &&
          (!best || std::pair(e.layer, distance) < std::pair(best->layer, best->distance))) {
        best = {foot.place, e.layer, distance};
      }
    });
    return best;
  }

  /// Makes a site of each point, in order, that has no site within the tolerance yet.
  void choose_sites(const Context& context) {
    for (Index i = 0; i < places_.size(); ++i) {
      if (i % 4096 == 0) context.check();
      if (nearest_[i].site != no_index) continue;
      const auto site = static_cast<Index>(site_places_.size());
      Network::Point chosen = input_.points[i];
      Place place = places_[i];
      // The site moves onto an earlier layer's edge, unless that would bring it within the
      // tolerance of an edge of a still earlier layer.
      if (const auto onto = project(place, i < input_.fixed_count ? 0 : chosen.layer);
          onto && onto->distance > 0 && !project(onto->place, onto->layer)) {
        chosen = {ruler_.coordinates(onto->place), onto->layer, false};
        place = ruler_.place(chosen.at);
      }
      result_.points.push_back(chosen);
      site_places_.push_back(place);
      nearest_[i] = {site, ruler_.distance(place, places_[i])};
      const Bounds near = Bounds{place, place}.grown(ruler_.reach(place, place, tolerance_));
      const auto is_near = [&](const Bounds& box) { return near.meets(box); };
      point_tree_.search(is_near, [&](Index movable) {
        const Index other = input_.fixed_count + movable;
        if (!is_near({places_[other], places_[other]})) return;
        const double distance = ruler_.distance(place, places_[other]);
        if (distance < nearest_[other].distance) nearest_[other] = {site, distance};
      });
    }
  }

  /// Appends a chain to `out`, with its points replaced by sites and its edges routed.
  void route_chain(std::span<const Network::Node> chain, Lists<Network::Node>& out) const {
    std::vector<NearbySite> via;
    std::vector<Index> nearby;
    for (std::size_t i = 0; i < chain.size(); ++i) {
      const Network::Node& from = chain[i > 0 ? i - 1 : 0];
      const Network::Node& to = chain[i];
      if (i % run_length == 0)
        nearby = sites_near(chain.subspan(i > 0 ? i - 1 : 0), std::move(nearby));
      // Route from the lesser end, so that two polygons that share an edge find the same route.
      const bool forward = places_[from.point] < places_[to.point];
      find_route(forward ? from.point : to.point, forward ? to.point : from.point, nearby, via);
      if (!forward) std::ranges::reverse(via);
      double moved = std::max(nearest_[from.point].distance, nearest_[to.point].distance);
      for (const NearbySite& site : via) moved = std::max(moved, site.off);
      for (const NearbySite& site : via) {
        const double along = std::clamp(forward ? site.along : 1 - site.along, 0.0, 1.0);
        out.items.push_back({site.site, std::lerp(from.along, to.along, along), to.moved + moved});
      }
      out.items.push_back({nearest_[to.point].site, to.along, to.moved + moved});
    }
    out.close();
  }

  /// Finds the sites near the first `run_length` edges of a chain, reusing the memory of `sites`.
  /// Returns none if there are so many that each edge had better search for itself.
  [[nodiscard]] std::vector<Index> sites_near(std::span<const Network::Node> chain,
                                              std::vector<Index> sites) const {
    constexpr std::size_t most = 128;
    Bounds near;
    for (std::size_t i = 1; i < std::min(chain.size(), run_length + 1); ++i) {
      const Place& from = places_[chain[i - 1].point];
      const Place& to = places_[chain[i].point];
      near.add(Bounds::of(from, to).grown(ruler_.reach(from, to, tolerance_)));
    }
    sites.clear();
    site_tree_.search([&](const Bounds& box) { return sites.size() <= most && near.meets(box); },
                      [&](Index site) {
                        if (near.meets({site_places_[site], site_places_[site]}))
                          sites.push_back(site);
                      });
    if (sites.size() > most) sites.clear();
    return sites;
  }

  /// Fills `via` with the sites that an edge passes through, in order, leaving out the sites of its
  /// ends. `nearby` holds the candidates; if it is empty, the tree is searched.
  void find_route(Index from, Index to, std::span<const Index> nearby,
                  std::vector<NearbySite>& via) const {
    via.clear();
    const std::array ends = {nearest_[from].site, nearest_[to].site};
    if (ends[0] == ends[1]) return;
    const auto consider = [&](Index site) {
      const Ruler::Foot foot = ruler_.foot(places_[from], places_[to], site_places_[site]);
      const double off = ruler_.distance(site_places_[site], foot.place);
      if (off < tolerance_) via.push_back({site, foot.along, off, foot.speed});
    };
    const Corridor corridor(places_[from], places_[to],
                            ruler_.reach(places_[from], places_[to], tolerance_));
    const auto offer = [&](Index site) {
      if (corridor.may_hold(site_places_[site]) && site != ends[0] && site != ends[1])
        consider(site);
    };
    if (nearby.empty()) site_tree_.search(corridor, offer);
    std::ranges::for_each(nearby, offer);
    if (via.empty()) return;
    std::ranges::for_each(ends, consider);
    keep_nearest(via);
    std::erase_if(via, [&](const NearbySite& b) { return b.site == ends[0] || b.site == ends[1]; });
  }

  /// Keeps the sites that are nearest to some point of the edge, and within the tolerance of that
  /// point. They are found as the lower envelope of the sites' distances along the edge.
  void keep_nearest(std::vector<NearbySite>& sites) const {
    std::ranges::sort(sites, {},
                      [](const NearbySite& b) { return std::tie(b.along, b.off, b.site); });
    std::vector<NearbySite> envelope;
    for (NearbySite site : sites) {
      if (!envelope.empty() && envelope.back().along == site.along) continue;
      for (; !envelope.empty(); envelope.pop_back()) {
        const NearbySite& last = envelope.back();
        site.nearest_from = (last.along + site.along) / 2 +
                            (site.off - last.off) / site.speed * (site.off + last.off) /
                                (2 * last.speed * (site.along - last.along));
        if (site.nearest_from > last.nearest_from) break;
      }
      envelope.push_back(site);
    }
    sites.clear();
    for (std::size_t i = 0; i < envelope.size(); ++i) {
      const NearbySite& site = envelope[i];
      const double half = std::sqrt((tolerance_ - site.off) * (tolerance_ + site.off)) / site.speed;
      const double until = i + 1 < envelope.size() ? envelope[i + 1].nearest_from : 1;
      if (std::max({0.0, site.nearest_from, site.along - half}) <
          std::min({1.0, until, site.along + half})) {
        sites.push_back(site);
      }
    }
  }

  const Network& input_;
  double tolerance_;
  const Ruler& ruler_;
  Array<Place> places_;
  Array<Nearest> nearest_;
  BoxTree point_tree_;
  Array<InputEdge> edges_;
  Array<Bounds> edge_boxes_;
  BoxTree edge_tree_;
  Array<Place> site_places_;
  BoxTree site_tree_;
  Network result_;
};

}  // namespace

Network snap(const Network& network, double tolerance, const Ruler& ruler, const Context& context) {
  return Snapper(network, tolerance, ruler).run(context);
}

}  // namespace acetate::detail
