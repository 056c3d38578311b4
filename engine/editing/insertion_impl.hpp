#pragma once

// Inserts whole curves, either one at a time by their zones or many at once by the sweep.
//
// Incremental insertion cuts a curve into x-monotone subcurves. For each, it first walks the zone
// without changing anything, then makes a vertex at every stop of the walk, and last links
// consecutive vertices. The subcurve meets nothing between two stops, so each link is a disjoint
// edge. The cost is that of the walk, plus that of the faces which are split.
//
// Bulk insertion sweeps the old edges together with the new curves, in O((n + k) log n) time, and
// then renumbers the result so that every old handle keeps its meaning.

#include "acetate/detail/editing/elements_impl.hpp"
#include "acetate/detail/editing/renumbering.hpp"
#include "acetate/detail/query/locators_impl.hpp"

namespace acetate {
namespace detail {

/// Assigns handles of one kind to the elements of a sweep that has added curves to an arrangement.
template <class Handle>
class HandleRemapping {
 public:
  HandleRemapping(const Topology& old, std::vector<Handle> free)
      : free_(std::move(free)), taken_(old.slots(Handle{})) {
    numbers.slots = old.slots(Handle{});
  }

  /// Assigns the next element's handle. `parent` is the old element that it is a part of, or none.
  /// The first part for which `may_inherit` is true takes over the parent's handle.
  void add(Handle parent, bool may_inherit = true) {
    if (parent != none<Handle> && may_inherit && !taken_[index(parent)]) {
      taken_[index(parent)] = true;
      return numbers.of.push_back(parent);
    }
    numbers.of.push_back(free_.empty() ? Handle{numbers.slots++} : free_.back());
    if (!free_.empty()) free_.pop_back();
    created.emplace_back(numbers.of.back(), parent);
  }

  /// The old elements that have been split, each once.
  [[nodiscard]] std::vector<Handle> split() const {
    std::vector<Handle> parents;
    for (const auto& [handle, parent] : created) {
      if (parent != none<Handle>) parents.push_back(parent);
    }
    std::ranges::sort(parents);
    parents.erase(std::unique(parents.begin(), parents.end()), parents.end());
    return parents;
  }

  HandleMap<Handle> numbers;
  std::vector<std::pair<Handle, Handle>> created;  ///< Each new handle, with its parent.

 private:
  std::vector<Handle> free_;
  std::vector<bool> taken_;
};

/// What a bulk insertion does to the old elements, and which elements it creates.
struct BulkChanges {
  BulkChanges(const Topology& old, const Topology& swept, const EdgeSources& sources,
              std::span<const Vertex> vertex_of_point)
      : vertices(old, old.free_vertices), edges(old, old.free_edges), faces(old, old.free_faces) {
    const Provenance in_old(swept, sources, old, 0, vertex_of_point);
    const auto parent = [&]<class Handle>(Handle h) {
      const Location where = in_old.of(h);
      return std::holds_alternative<Handle>(where) ? std::get<Handle>(where) : none<Handle>;
    };
    for (const Vertex v : live<Vertex>(swept)) vertices.add(parent(v));
    for (const Face f : live<Face>(swept)) faces.add(in_old.of(f));
    for (const Edge e : live<Edge>(swept)) {
      const Edge whole = parent(e);
      const bool inherits =
          whole != none<Edge> && old.left(whole) == vertices.numbers.of[swept.left(e)];
      edges.add(whole, inherits);
      if (inherits && sources[e].size() > 1) overlapped.push_back(whole);
    }
  }

  HandleRemapping<Vertex> vertices;
  HandleRemapping<Edge> edges;
  HandleRemapping<Face> faces;
  std::vector<Edge> overlapped;
};

}  // namespace detail

template <Geometry G>
BasicArrangement<G>::BasicArrangement(detail::Subdivision<G> subdivision, std::size_t curve_count)
    : core_(std::move(subdivision)), curve_count_(curve_count) {
  if constexpr (detail::HasBorder<G>) put_outer_boundaries_first(core_.topology);
}

template <Geometry G>
CurveId BasicArrangement<G>::new_curve() {
  const CurveId curve{detail::checked_count(curve_count_ + 1, "curves") - 1};
  make_data(curve);
  ++curve_count_;
  return curve;
}

template <Geometry G>
Location BasicArrangement<G>::find(const Point& point, Locator* locator) const {
  // Each subcurve of a connected curve starts at the vertex where the previous one ended.
  if (contains(recent_) && detail::same_vertex<G>(core_.points[recent_], point)) return recent_;
  return locate_start(core_, point, locator, recent_);
}

/// Locates a point and returns its vertex, which is made if need be.
template <Geometry G>
Vertex BasicArrangement<G>::place(const Point& point, Locator* locator) {
  return recent_ = vertex_at(point, find(point, locator));
}

template <Geometry G>
Vertex BasicArrangement<G>::insert_point(XY point, Locator* locator) {
  return place(detail::checked_point<G>(point), locator);
}

/// Returns the vertex at the subcurve's end.
template <Geometry G>
Vertex BasicArrangement<G>::insert_subcurve(const Subcurve<G>& subcurve, Location start,
                                            CurveId curve) {
  struct Stop {
    Point point;
    Location where;
    Vertex vertex{};
  };
  std::vector<Stop> stops = {{subcurve.start(), start}};
  detail::ZoneWalker<G> walker(core_, subcurve, start);
  while (const auto* step = walker.next()) stops.push_back({step->end, step->at_end});
  if (!subcurve.forward) std::ranges::reverse(stops);

  // The vertices are made from right to left. Several stops may lie on one edge, and the left part
  // of a split edge keeps the handle by which the remaining stops know it.
  for (auto stop = stops.rbegin(); stop != stops.rend(); ++stop)
    stop->vertex = vertex_at(stop->point, stop->where);
  for (std::size_t i = 1; i < stops.size(); ++i) {
    link({subcurve.curve, stops[i - 1].point, stops[i].point, subcurve.forward},
         stops[i - 1].vertex, stops[i].vertex, curve);
  }
  return (subcurve.forward ? stops.back() : stops.front()).vertex;
}

template <Geometry G>
CurveId BasicArrangement<G>::insert(const Input& input, Locator* locator) {
  const MonotoneParts<G> parts = detail::make_x_monotone<G>(input);
  const CurveId curve = new_curve();
  for (const Subcurve<G>& subcurve : parts.subcurves)
    recent_ = insert_subcurve(subcurve, find(subcurve.start(), locator), curve);
  for (const Point& isolated : parts.points) place(isolated, locator);
  return curve;
}

template <Geometry G>
CurveId BasicArrangement<G>::insert_disjoint(const Input& input, Locator* locator) {
  const MonotoneParts<G> parts = detail::make_x_monotone<G>(input);
  const CurveId curve = new_curve();
  for (const Subcurve<G>& subcurve : parts.subcurves) {
    const Vertex from = place(subcurve.start(), locator);
    const Vertex to = place(subcurve.end(), locator);
    link(subcurve, subcurve.forward ? from : to, subcurve.forward ? to : from, curve);
  }
  for (const Point& isolated : parts.points) place(isolated, locator);
  return curve;
}

namespace detail {

/// The segment between two points. Throws unless it is a single x-monotone subcurve.
template <Geometry G>
Subcurve<G> single_subcurve(const typename G::Point& from, XY to) {
  std::vector<Subcurve<G>> found;
  if (G::is_representable(from)) {
    for_each_subcurve<G>({G::coordinates(from), to},
                         [&](const auto& subcurve) { found.push_back(subcurve); });
  }
  if (found.size() != 1)
    throw Error(ErrorCode::usage,
                "connect needs two different input points, and no pole between them");
  return found.front();
}

}  // namespace detail

template <Geometry G>
Halfedge BasicArrangement<G>::connect(Vertex from, Vertex to) {
  require(from);
  require(to);
  const Subcurve<G> segment = detail::single_subcurve<G>(
      point(from), coordinates(G::is_representable(point(to)) ? to : from));
  const bool rightward = segment.forward;
  const Edge e = link(segment, rightward ? from : to, rightward ? to : from, new_curve());
  return rightward ? forward(e) : backward(e);
}

template <Geometry G>
Halfedge BasicArrangement<G>::connect(Vertex from, XY to) {
  require(from);
  const Subcurve<G> segment = detail::single_subcurve<G>(point(from), to);
  const detail::Wedge wedge = find_wedge(core_, from, {segment.curve, segment.forward});
  if (wedge.overlaps)
    throw Error(ErrorCode::usage, "the curve is not disjoint: it runs along an edge");
  return connect(from, vertex_at(segment.end(), wedge.face));
}

template <Geometry G>
CurveId BasicArrangement<G>::insert_all(std::span<const Input> inputs, const Context& context) {
  const bool is_new = topology().vertex_count() == 0 && !is_observed();
  detail::Curves<G> curves;
  curves.track_points = !is_new;
  curves.add(core_, 0);
  const std::size_t old_points = curves.points.size();
  detail::checked_count(topology().edge_count() + curve_count_ + inputs.size(), "curves");
  for (detail::Index i = 0; i < inputs.size(); ++i)
    curves.add(inputs[i], topology().edge_count() + i);
  detail::Swept<G> swept = sweep(std::move(curves), context);
  detail::Subdivision<G>& grown = swept.subdivision;
  if constexpr (detail::HasBorder<G>) put_outer_boundaries_first(grown.topology);

  const CurveId first{static_cast<detail::Index>(curve_count_)};
  const std::array ancestors = {
      detail::Ancestor{core_.sources, topology().edge_count(), index(first)}};
  for (std::size_t i = 0; i < inputs.size(); ++i) new_curve();
  curve_index_.forget();
  if (is_new && index(first) == 0) {
    core_ = std::move(grown);
    for (const Vertex v : detail::live<Vertex>(topology())) make_data(v);
    for (const Edge e : edges()) make_data(e, none<Edge>);
    for (detail::Index f = 1; f < topology().face_count(); ++f) make_data(Face{f}, Face{0});
    return first;
  }

  const detail::BulkChanges next(topology(), grown.topology, grown.sources,
                                 std::span(swept.vertex_of_point).first(is_new ? 0 : old_points));
  inherit_sources(grown.sources, ancestors);
  renumber(grown, {next.vertices.numbers, next.edges.numbers, next.faces.numbers});
  tell(&Observer::before_bulk);
  for (const Edge e : next.edges.split()) tell(&Observer::before_split_edge, e);
  for (const Face f : next.faces.split()) tell(&Observer::before_split_face, f);
  core_ = std::move(grown);
  for (const auto& [v, parent] : next.vertices.created) make_data(v);
  for (const auto& [e, parent] : next.edges.created) make_data(e, parent);
  for (const auto& [f, parent] : next.faces.created) make_data(f, parent);
  for (const auto& [v, parent] : next.vertices.created) tell(&Observer::after_create_vertex, v);
  for (const auto& [e, parent] : next.edges.created) {
    parent == none<Edge> ? tell(&Observer::after_create_edge, e)
                         : tell(&Observer::after_split_edge, parent, e);
  }
  for (const Edge e : next.overlapped) tell(&Observer::after_change_sources, e);
  for (const auto& [f, parent] : next.faces.created) tell(&Observer::after_split_face, parent, f);
  tell(&Observer::after_bulk);
  return first;
}

}  // namespace acetate

/// Compiles the edits and queries for a model of `Geometry`, so that other files need only their
/// declarations. Use it once, outside any namespace, in a file that also includes the `_impl`
/// headers of the sweep. A file that includes `model.hpp` can use a model without it.
// NOLINTBEGIN(bugprone-macro-parentheses): the argument is a type.
#define ACETATE_INSTANTIATE_ARRANGEMENT(G)                                                        \
  namespace acetate {                                                                             \
  template class BasicArrangement<G>;                                                             \
  template std::unique_ptr<Locator> walk_locator(const BasicArrangement<G>&);                     \
  template std::unique_ptr<Locator> landmark_locator(const BasicArrangement<G>&);                 \
  template std::unique_ptr<Locator> trapezoid_locator(const BasicArrangement<G>&);                \
  template std::vector<Location> locate_all(const BasicArrangement<G>&, std::span<const XY>,      \
                                            const Context&);                                      \
  template std::vector<Location> zone(const BasicArrangement<G>&, const InputOf<G>&, Locator*);   \
  template bool meets(const BasicArrangement<G>&, const InputOf<G>&, Locator*);                   \
  template std::vector<Meeting<G>> find_meetings<G>(std::span<const InputOf<G>>, const Context&); \
  }
// NOLINTEND(bugprone-macro-parentheses)

/// Another released name for the same macro.
#define ACETATE_INSTANTIATE_SWEPT_ARRANGEMENT(G) ACETATE_INSTANTIATE_ARRANGEMENT(G)
