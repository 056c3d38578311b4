#pragma once

// Inserting whole curves: one at a time by their zones, or many by the sweep.

#include "acetate/detail/editing/elements_impl.hpp"
#include "acetate/detail/editing/renumbering.hpp"
#include "acetate/detail/query/locators_impl.hpp"

namespace acetate {
namespace detail {

/// Hands out the handles of a swept arrangement that continues an old one.
template <class Handle>
class HandleRemapping {
 public:
  HandleRemapping(const Topology& old, std::vector<Handle> free)
      : free_(std::move(free)), taken_(old.slots(Handle{})) {
    numbers.slots = old.slots(Handle{});
  }

  /// The next element is part of `parent`, or of nothing. It gets the parent's handle if
  /// `may_inherit` and no other has.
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

  Numbers<Handle> numbers;
  std::vector<std::pair<Handle, Handle>> created;  ///< With their parents.

 private:
  std::vector<Handle> free_;
  std::vector<bool> taken_;
};

struct Succession {
  Succession(const Topology& old, const Topology& swept, const EdgeSources& sources,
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
  if constexpr (detail::HasArcs<G>) {
    return locate_all(*this, std::array{G::coordinates(point)}).front();
  } else {
    return locate_start(core_, point, locator, recent_);
  }
}

template <Geometry G>
Vertex BasicArrangement<G>::insert_point(XY point, Locator* locator) {
  const Point at = detail::checked_point<G>(point);
  return recent_ = vertex_at(at, find(at, locator));
}

/// Returns the vertex at the end of the span that the curve reaches last.
template <Geometry G>
Vertex BasicArrangement<G>::insert_span(const detail::Span<G>& span, Location start,
                                        Source source) {
  const bool rightward = source.runs_forward();
  struct Stop {
    Point point;
    Location where;
    Vertex vertex{};
  };
  std::vector<Stop> stops = {{rightward ? span.left : span.right, start}};
  if constexpr (!detail::HasArcs<G>) {
    detail::Walker<G> walker(core_, span, rightward, start);
    while (const auto* leg = walker.next()) stops.push_back({leg->end, leg->at_end});
  }
  if (!rightward) std::ranges::reverse(stops);

  // From the right, since the left part of a split edge keeps the handle that an earlier stop may
  // name.
  for (auto stop = stops.rbegin(); stop != stops.rend(); ++stop)
    stop->vertex = vertex_at(stop->point, stop->where);
  for (std::size_t i = 1; i < stops.size(); ++i) {
    link({span.curve, stops[i - 1].point, stops[i].point}, stops[i - 1].vertex, stops[i].vertex,
         source);
  }
  return (rightward ? stops.back() : stops.front()).vertex;
}

template <Geometry G>
CurveId BasicArrangement<G>::insert(const Path& path, Locator* locator) {
  // A walk relies on two curves meeting only once.
  if (detail::HasArcs<G>) return insert_all(std::span(&path, 1));
  // Finding the spans first means that a path is refused before anything has changed.
  std::vector<std::pair<detail::Span<G>, bool>> spans;
  detail::for_each_span<G>(
      path, [&](const auto& span, bool forward) { spans.emplace_back(span, forward); });
  const CurveId curve = new_curve();
  if (spans.empty()) insert_point(path.points[0], locator);
  for (const auto& [span, forward] : spans) {
    const bool is_first = &span == &spans.front().first;
    const Location start = is_first ? find(forward ? span.left : span.right, locator) : recent_;
    recent_ = insert_span(span, start, Source(index(curve), forward));
  }
  return curve;
}

template <Geometry G>
CurveId BasicArrangement<G>::insert_disjoint(const Path& path, Locator* locator) {
  if (detail::HasArcs<G> || !detail::for_each_span<G>(path, [](const auto&, bool) {}))
    return insert(path, locator);
  const CurveId curve = new_curve();
  detail::for_each_span<G>(path, [&](const detail::Span<G>& span, bool forward) {
    const auto place = [&](const Point& p) { return recent_ = vertex_at(p, find(p, locator)); };
    const Vertex from = place(forward ? span.left : span.right);
    const Vertex to = place(forward ? span.right : span.left);
    link(span, forward ? from : to, forward ? to : from, Source(index(curve), forward));
  });
  return curve;
}

namespace detail {

template <Geometry G>
std::pair<Span<G>, bool> only_span(const typename G::Point& from, XY to) {
  std::vector<std::pair<Span<G>, bool>> spans;
  if (G::is_representable(from)) {
    for_each_span<G>({G::coordinates(from), to},
                     [&](const auto& span, bool forward) { spans.emplace_back(span, forward); });
  }
  if (spans.size() != 1)
    throw Error(ErrorCode::usage,
                "connect needs two different input points, and no pole between them");
  return spans.front();
}

}  // namespace detail

template <Geometry G>
Halfedge BasicArrangement<G>::connect(Vertex from, Vertex to) {
  require(from);
  require(to);
  const auto [span, rightward] =
      detail::only_span<G>(point(from), coordinates(G::is_representable(point(to)) ? to : from));
  const Edge e = link(span, rightward ? from : to, rightward ? to : from,
                      Source(index(new_curve()), rightward));
  return rightward ? forward(e) : backward(e);
}

template <Geometry G>
Halfedge BasicArrangement<G>::connect(Vertex from, XY to) {
  require(from);
  const auto [span, rightward] = detail::only_span<G>(point(from), to);
  const detail::Wedge wedge = find_wedge(core_, from, {span.curve, rightward});
  if (wedge.overlaps)
    throw Error(ErrorCode::usage, "the curve is not disjoint: it runs along an edge");
  return connect(from, vertex_at(rightward ? span.right : span.left, wedge.face));
}

template <Geometry G>
CurveId BasicArrangement<G>::insert_all(std::span<const Path> paths, const Context& context) {
  const bool is_new = topology().vertex_count() == 0 && !is_observed();
  detail::Curves<G> curves;
  curves.track_points = !is_new;
  curves.add(core_, 0);
  const std::size_t old_points = curves.points.size();
  detail::checked_count(topology().edge_count() + curve_count_ + paths.size(), "curves");
  for (detail::Index i = 0; i < paths.size(); ++i)
    curves.add(paths[i], topology().edge_count() + i);
  detail::Swept<G> swept = sweep(std::move(curves), context);
  detail::Subdivision<G>& grown = swept.subdivision;
  if constexpr (detail::HasBorder<G>) put_outer_boundaries_first(grown.topology);

  const CurveId first{static_cast<detail::Index>(curve_count_)};
  const std::array ancestors = {
      detail::Ancestor{core_.sources, topology().edge_count(), index(first)}};
  for (std::size_t i = 0; i < paths.size(); ++i) new_curve();
  curve_index_.forget();
  if (is_new && index(first) == 0) {
    core_ = std::move(grown);
    for (const Vertex v : detail::live<Vertex>(topology())) make_data(v);
    for (const Edge e : edges()) make_data(e, none<Edge>);
    for (detail::Index f = 1; f < topology().face_count(); ++f) make_data(Face{f}, Face{0});
    return first;
  }

  const detail::Succession next(topology(), grown.topology, grown.sources,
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

/// Compiles all of the library's templates for a model of `Geometry`. Use it once, outside any
/// namespace, in a file that also includes the `_impl` headers of the sweep.
// NOLINTBEGIN(bugprone-macro-parentheses): the argument is a type.
#define ACETATE_INSTANTIATE_ARRANGEMENT(G)                                                \
  ACETATE_INSTANTIATE_SWEPT_ARRANGEMENT(G)                                                \
  namespace acetate {                                                                     \
  template std::unique_ptr<Locator> walk_locator(const BasicArrangement<G>&);             \
  template std::unique_ptr<Locator> landmark_locator(const BasicArrangement<G>&);         \
  template std::unique_ptr<Locator> trapezoid_locator(const BasicArrangement<G>&);        \
  template std::vector<Location> zone(const BasicArrangement<G>&, const Path&, Locator*); \
  template bool meets(const BasicArrangement<G>&, const Path&, Locator*);                 \
  }

/// The same without the queries that walk, for a model whose curves may meet twice.
#define ACETATE_INSTANTIATE_SWEPT_ARRANGEMENT(G)                                             \
  namespace acetate {                                                                        \
  template class BasicArrangement<G>;                                                        \
  template std::vector<Location> locate_all(const BasicArrangement<G>&, std::span<const XY>, \
                                            const Context&);                                 \
  template std::vector<Meeting<G>> find_meetings<G>(std::span<const Path>, const Context&);  \
  }
// NOLINTEND(bugprone-macro-parentheses)
