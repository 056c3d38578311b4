#pragma once

// The three locators, and the queries that are made of a walk or a sweep.
//
// Each locator observes its arrangement, so that it never answers from an index that is out of
// date. The landmark locator stamps each face with the time of its last change, and locates a
// landmark again if its face has changed since. The trapezoid locator drops its map at any edit.
// Batched location sweeps the query points together with the edges, in O((n + m) log(n + m)) time.

#include "acetate/detail/labels/provenance.hpp"
#include "acetate/detail/query/landmarks.hpp"
#include "acetate/detail/query/trapezoids.hpp"
#include "acetate/detail/sweep/sweep.hpp"
#include "acetate/engine/query/locators.hpp"

namespace acetate {
namespace detail {

template <Geometry G>
class WalkLocator : public Locator, protected Observer {
 public:
  explicit WalkLocator(const BasicArrangement<G>& arrangement)
      : Observer(arrangement), arrangement_(arrangement) {}

  Location locate(XY point) final { return find(checked(point)); }

  Location shoot(XY from, Direction direction) final {
    const typename G::Point point = checked(from);
    if (G::border(point) != Border::none)
      throw Error(ErrorCode::usage, "a ray cannot start at a pole");
    return shoot_from_point(point, direction == Direction::up ? Sign::positive : Sign::negative);
  }

 protected:
  virtual Location find(const typename G::Point& p) {
    return locate_by_walk(map(), p, none<Vertex>);
  }

  virtual Location shoot_from_point(const typename G::Point& p, Sign direction) {
    return shoot_from(map(), p, find(p), direction);
  }

  [[nodiscard]] const BasicArrangement<G>& arrangement() const { return arrangement_; }
  [[nodiscard]] const Subdivision<G>& map() const { return arrangement_.subdivision(); }

 private:
  [[nodiscard]] typename G::Point checked(XY xy) const {
    if (!is_attached()) throw Error(ErrorCode::usage, "the locator's arrangement is gone");
    return checked_point<G>(xy);
  }

  const BasicArrangement<G>& arrangement_;
};

template <Geometry G>
class LandmarkLocator : public WalkLocator<G> {
 public:
  explicit LandmarkLocator(const BasicArrangement<G>& arrangement) : WalkLocator<G>(arrangement) {
    rebuild();
  }

 private:
  struct CachedLocation {
    Location where;
    std::uint64_t since;
  };

  Location find(const typename G::Point& p) override {
    if (this->arrangement().vertex_count() > 2 * built_for_ + 8) rebuild();
    const std::size_t landmark = landmarks_.near(G::coordinates(p));
    const auto start = G::point(landmarks_.points()[landmark]);
    CachedLocation& cached = cache_[landmark];
    if (cached.since < last_change(cached.where)) cached = {WalkLocator<G>::find(start), clock_};
    const auto found = locate_from(this->map(), start, cached.where, p);
    return found ? *found : WalkLocator<G>::find(p);
  }

  void rebuild() {
    std::vector<XY> sites;
    for (const Vertex v : this->arrangement().vertices())
      sites.push_back(this->arrangement().coordinates(v));
    built_for_ = sites.size();
    landmarks_ = Landmarks(std::move(sites));
    cache_.clear();
    for (const Location where : locate_all(this->arrangement(), landmarks_.points()))
      cache_.push_back({where, clock_});
  }

  /// When a location last changed. Few landmarks are on an edge or a vertex, so for those locations
  /// any edit counts as a change.
  [[nodiscard]] std::uint64_t last_change(Location where) const {
    const Face* face = std::get_if<Face>(&where);
    if (face == nullptr) return clock_;
    return index(*face) < changed_at_.size() ? changed_at_[index(*face)] : 0;
  }

  void touch(Face f) {
    if (index(f) >= changed_at_.size()) changed_at_.resize(index(f) + std::size_t{1});
    changed_at_[index(f)] = ++clock_;
  }

  void after_create_vertex(Vertex v) override { touch(this->arrangement().face(v)); }
  void after_create_edge(Edge e) override { touch(this->arrangement().face(forward(e))); }
  void after_split_face(Face kept, Face /*created*/) override { touch(kept); }
  void before_merge_faces(Face /*kept*/, Face doomed) override { touch(doomed); }
  void after_remove_vertex(Vertex /*gone*/) override { ++clock_; }
  void after_remove_edge(Edge /*gone*/) override { ++clock_; }

  Landmarks landmarks_{{}};
  std::vector<CachedLocation> cache_;
  std::size_t built_for_ = 0;
  std::uint64_t clock_ = 0;
  std::vector<std::uint64_t> changed_at_;
};

template <Geometry G>
class TrapezoidLocator : public WalkLocator<G> {
 public:
  explicit TrapezoidLocator(const BasicArrangement<G>& arrangement)
      : WalkLocator<G>(arrangement), trapezoids_(this->map()) {}

 private:
  Location find(const typename G::Point& p) override {
    return is_ready() ? trapezoids_->locate(p) : WalkLocator<G>::find(p);
  }

  Location shoot_from_point(const typename G::Point& p, Sign direction) override {
    return is_ready() ? trapezoids_->shoot(p, direction)
                      : WalkLocator<G>::shoot_from_point(p, direction);
  }

  /// Whether the map can be used. After an edit it is rebuilt once the walks, at about sqrt(n)
  /// each, have cost about as much as the n log n of building it.
  bool is_ready() {
    const auto edges = static_cast<double>(this->arrangement().edge_count());
    if (!trapezoids_ && ++walks_ > std::sqrt(edges) * std::log2(edges + 2) / 4)
      trapezoids_.emplace(this->map());
    return trapezoids_.has_value();
  }

  void outdate() {
    if (trapezoids_) walks_ = 0;
    trapezoids_.reset();
  }

  void after_create_vertex(Vertex /*created*/) override { outdate(); }
  void after_remove_vertex(Vertex /*gone*/) override { outdate(); }
  void after_create_edge(Edge /*created*/) override { outdate(); }
  void after_remove_edge(Edge /*gone*/) override { outdate(); }

  std::optional<TrapezoidMap<G>> trapezoids_;
  double walks_ = 0;
};

/// Locates the start of a subcurve. A `Locator` takes coordinates, so it is asked only about a
/// point that coordinates give exactly.
template <Geometry G>
Location locate_start(const Subdivision<G>& map, const typename G::Point& p, Locator* locator,
                      Vertex hint) {
  if (locator != nullptr && G::border(p) == Border::none && G::is_representable(p))
    return locator->locate(G::coordinates(p));
  return locate_by_walk(map, p, hint);
}

/// Visits a curve's zone until `visit` returns false. A cell may be visited twice in a row.
template <Geometry G, class Visit>
void visit_zone(const Subdivision<G>& map, const InputOf<G>& input, Locator* locator, Visit visit) {
  const MonotoneParts<G> parts = make_x_monotone<G>(input);
  bool going = true;
  Location at;
  const auto arrive = [&](Location where, const typename G::Point& point) {
    at = where;
    const bool at_infinity = has_open_sides<G> && G::border(point) != Border::none;
    going = going && (at_infinity || visit(where));
  };
  const auto jump_to = [&](const typename G::Point& point) {
    if (going) arrive(locate_start(map, point, locator, none<Vertex>), point);
  };
  const Subcurve<G>* previous = nullptr;
  for (const Subcurve<G>& subcurve : parts.subcurves) {
    if (previous == nullptr || !same_vertex<G>(previous->end(), subcurve.start()))
      jump_to(subcurve.start());
    previous = &subcurve;
    ZoneWalker<G> walker(map, subcurve, at);
    while (const ZoneStep<G>* step = going ? walker.next() : nullptr) {
      going = visit(step->through);
      arrive(step->at_end, step->end);
    }
  }
  std::ranges::for_each(parts.points, jump_to);
}

}  // namespace detail

template <Geometry G>
std::unique_ptr<Locator> walk_locator(const BasicArrangement<G>& arrangement) {
  return std::make_unique<detail::WalkLocator<G>>(arrangement);
}

template <Geometry G>
std::unique_ptr<Locator> landmark_locator(const BasicArrangement<G>& arrangement) {
  return std::make_unique<detail::LandmarkLocator<G>>(arrangement);
}

template <Geometry G>
std::unique_ptr<Locator> trapezoid_locator(const BasicArrangement<G>& arrangement) {
  return std::make_unique<detail::TrapezoidLocator<G>>(arrangement);
}

template <Geometry G>
std::vector<Location> locate_all(const BasicArrangement<G>& arrangement, std::span<const XY> points,
                                 const Context& context) {
  detail::Curves<G> curves;
  curves.track_points = true;
  for (const XY xy : points) curves.points.push_back(detail::checked_point<G>(xy));
  const detail::Index first_point = curves.add(arrangement.subdivision(), 0);
  const detail::Swept<G> swept = sweep(std::move(curves), context);
  const detail::Provenance in_arrangement(swept.subdivision.topology, swept.subdivision.sources,
                                          arrangement.subdivision().topology, 0,
                                          std::span(swept.vertex_of_point).subspan(first_point));
  std::vector<Location> found;
  for (std::size_t i = 0; i < points.size(); ++i)
    found.push_back(in_arrangement.of(swept.vertex_of_point[i]));
  return found;
}

template <Geometry G>
std::vector<Location> zone(const BasicArrangement<G>& arrangement, const InputOf<G>& input,
                           Locator* locator) {
  std::vector<Location> found;
  detail::visit_zone(arrangement.subdivision(), input, locator, [&](Location where) {
    if (found.empty() || found.back() != where) found.push_back(where);
    return true;
  });
  return found;
}

template <Geometry G>
bool meets(const BasicArrangement<G>& arrangement, const InputOf<G>& input, Locator* locator) {
  bool clear = true;
  detail::visit_zone(arrangement.subdivision(), input, locator,
                     [&](Location where) { return clear = std::holds_alternative<Face>(where); });
  return !clear;
}

template <Geometry G>
std::vector<Meeting<G>> find_meetings(std::span<const InputOf<G>> inputs, const Context& context) {
  std::vector<Meeting<G>> found;
  detail::Curves<G> curves;
  std::vector<std::pair<detail::Index, detail::Index>> isolated_points;
  for (detail::Index i = 0; i < inputs.size(); ++i) curves.add(inputs[i], i, &isolated_points);
  detail::for_each_event<G>(
      std::move(curves), isolated_points, context,
      [&](const typename G::Point& point, std::span<const detail::Index> through) {
        if (through.size() < 2) return;
        found.push_back({point, {}});
        for (const detail::Index curve : through) found.back().curves.push_back(CurveId{curve});
      });
  return found;
}

}  // namespace acetate
