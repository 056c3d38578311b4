// Boolean operations on Nef polygons.
//
// A set is an arrangement in which each face, edge and vertex has a mark that says whether it is in
// the set. A binary operation overlays two arrangements and combines the marks, in one sweep. Every
// result is simplified: no edge or vertex remains that has the same mark as all that surrounds it.
// The simplified form is unique, so a set is empty exactly if it is one unmarked face.

#include "acetate/engine/sets/point_set.hpp"

#include "acetate/detail/query/search.hpp"
#include "acetate/engine/overlay/overlay.hpp"

namespace acetate {
namespace {

using Marks = PointSet::Marks;

/// The arrangement of some paths, with its edges and vertices marked and its faces unmarked.
Marks marks_of_paths(std::span<const Path> paths) {
  BasicArrangement<OpenPlane> bare;
  bare.insert_all(paths);
  return {std::move(bare), []<class Handle>(Handle) {
            if constexpr (std::is_same_v<Handle, Halfedge> || std::is_same_v<Handle, CurveId>) {
              return Nothing();
            } else {
              return !std::is_same_v<Handle, Face>;
            }
          }};
}

/// Marks each face, edge and vertex of an arrangement with `mark_of(handle)`.
template <class MarkOf>
Marks marked(BasicArrangement<OpenPlane> bare, MarkOf mark_of) {
  return {std::move(bare), detail::Overloaded{[&](Face f) -> bool { return mark_of(f); },
                                              [&](Edge e) -> bool { return mark_of(e); },
                                              [&](Vertex v) -> bool { return mark_of(v); }}};
}

}  // namespace

PointSet::PointSet() : marks_(std::make_shared<const Marks>()) {}

PointSet::PointSet(const Path& path) : PointSet(simplified(marks_of_paths(std::span(&path, 1)))) {}

PointSet::PointSet(const Shapes& layer) {
  if (layer.has_arcs()) throw Error(ErrorCode::usage, "a point set cannot have arcs");
  const auto covered = arrange<OpenPlane>(layer);
  const auto covered_faces =
      detail::Overloaded{[&](Face f) { return !covered[f].empty(); }, [](auto) { return false; }};
  std::vector<Path> paths;
  for (detail::Index path = 0; path < layer.paths().size(); ++path)
    paths.emplace_back(layer.paths()[path]);
  *this = simplified(marked(covered, covered_faces)).closure() | simplified(marks_of_paths(paths));
}

PointSet PointSet::half_plane(XY from, XY to) {
  Marks marks = marks_of_paths(std::array{Path::line(from, to)});
  const Edge line = *marks.edges().begin();
  marks[marks.face(from < to ? forward(line) : backward(line))] = true;
  return simplified(std::move(marks));
}

PointSet PointSet::polygon(const std::vector<XY>& ring) {
  Shapes layer;
  layer.add_feature();
  layer.add_ring(ring);
  return PointSet(layer);
}

/// Removes each edge and vertex that has the same mark as all that surrounds it.
PointSet PointSet::simplified(Marks marks) {
  for (const Edge e : std::vector(marks.edges().begin(), marks.edges().end())) {
    if (marks[e] == marks[marks.face(forward(e))] && marks[e] == marks[marks.face(backward(e))])
      marks.remove_edge(e, true);
  }
  for (const Vertex v : std::vector(marks.vertices().begin(), marks.vertices().end())) {
    const auto is_alike = [&](Halfedge h) { return marks[edge(h)] == marks[v]; };
    if (marks.is_isolated(v) && marks[v] == marks[marks.face(v)]) {
      marks.remove_vertex(v);
    } else if (marks.can_merge_edges(v) && std::ranges::all_of(marks.leaving(v), is_alike)) {
      marks.merge_edges(v);
    }
  }
  // Drop the history, because the lists of curves along the edges would double with each operation.
  detail::Subdivision<OpenPlane> plain = marks.subdivision();
  plain.sources.lists.clear();
  std::ranges::fill(plain.sources.list_of, plain.sources.lists.add(std::array{Source(0, true)}));
  PointSet set;
  set.marks_ = std::make_shared<const Marks>(
      marked({std::move(plain), 1}, [&](auto cell) { return marks[cell]; }));
  return set;
}

PointSet PointSet::combine(const PointSet& a, const PointSet& b, bool (*rule)(bool, bool)) {
  const auto merge = [&](auto in_a, auto in_b) {
    return rule((*a.marks_)[in_a], (*b.marks_)[in_b]);
  };
  return simplified(overlay(*a.marks_, *b.marks_, Merges{merge, merge, merge}));
}

PointSet operator~(const PointSet& a) {
  return PointSet::simplified(marked(*a.marks_, [&](auto cell) { return !(*a.marks_)[cell]; }));
}

PointSet operator&(const PointSet& a, const PointSet& b) {
  return PointSet::combine(a, b, [](bool x, bool y) { return x && y; });
}

PointSet operator|(const PointSet& a, const PointSet& b) {
  return PointSet::combine(a, b, [](bool x, bool y) { return x || y; });
}

PointSet operator-(const PointSet& a, const PointSet& b) {
  return PointSet::combine(a, b, [](bool x, bool y) { return x && !y; });
}

PointSet operator^(const PointSet& a, const PointSet& b) {
  return PointSet::combine(a, b, [](bool x, bool y) { return x != y; });
}

PointSet PointSet::closure() const {
  Marks marks = *marks_;
  for (const Halfedge h : marks.halfedges()) {
    if (marks[marks.face(h)]) marks[edge(h)] = true;
  }
  for (const Vertex v : marks.vertices()) {
    if (marks[marks.face(v)] ||
        std::ranges::any_of(marks.leaving(v), [&](Halfedge h) { return marks[edge(h)]; }))
      marks[v] = true;
  }
  return simplified(std::move(marks));
}

bool PointSet::empty() const {
  return marks_->edge_count() == 0 && marks_->vertex_count() == 0 && !(*marks_)[Face{0}];
}

bool PointSet::contains(XY point) const {
  // A locator would take the lock on the arrangement's observers, and a set is never edited.
  const Location where = detail::locate_by_walk(
      marks_->subdivision(), detail::checked_point<OpenPlane>(point), none<Vertex>);
  return std::visit([&](auto cell) { return (*marks_)[cell]; }, where);
}

}  // namespace acetate
