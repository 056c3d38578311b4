#pragma once

#include <memory>
#include <optional>

#include "acetate/detail/topology/curve_index.hpp"
#include "acetate/detail/topology/ranges.hpp"
#include "acetate/detail/topology/subdivision.hpp"
#include "acetate/engine/context.hpp"
#include "acetate/engine/topology/observer.hpp"

namespace acetate {

/// A strategy for point location. `query/locators.hpp` has three.
class Locator {
 public:
  Locator() = default;
  Locator(const Locator&) = delete;
  Locator& operator=(const Locator&) = delete;
  virtual ~Locator() = default;

  enum class Direction { down, up };

  /// The vertex at a point, or else the edge through it, or else the face round it.
  virtual Location locate(XY point) = 0;

  /// The first vertex or edge that a vertical ray meets after leaving `from`. An edge counts only
  /// if the ray crosses it or starts along it. A ray that meets nothing gives the face that it runs
  /// in.
  virtual Location shoot(XY from, Direction direction) = 0;
};

/// The vertices, edges and faces into which curves cut a surface. `Arrangement` adds data to them.
///
/// 1. Points are exact: a crossing is never rounded.
/// 2. Each edge is an x-monotone part of an input curve and names the curves that run along it.
/// 3. `Face{0}` always exists. In the plane it is unbounded, and on the sphere it reaches the south
///    pole.
/// 4. A handle stays valid until its element is removed, and may then be given to a new element.
///    The exception is a `Boundary`, which any edit invalidates.
/// 5. Const members may be called from several threads at once.
///
/// An edit throws `ErrorCode::usage` if it is given an invalid handle or a request that cannot be
/// met. A member that only reads does not check its handle.
template <Geometry G>
class BasicArrangement : public Observable {
 public:
  using Model = G;
  using Point = typename G::Point;
  using Curve = typename G::Curve;
  using Input = InputOf<G>;

  BasicArrangement() = default;
  BasicArrangement(detail::Subdivision<G> subdivision, std::size_t curve_count);
  BasicArrangement(const BasicArrangement&) = default;
  BasicArrangement(BasicArrangement&&) noexcept = default;
  BasicArrangement& operator=(const BasicArrangement&) = default;
  BasicArrangement& operator=(BasicArrangement&&) noexcept = default;
  virtual ~BasicArrangement() = default;

  // All the elements. The vertex at infinity is neither listed nor counted.

  [[nodiscard]] auto vertices() const {
    return detail::LiveCursor<Vertex>::all(topology(), infinity());
  }
  [[nodiscard]] auto edges() const { return detail::live<Edge>(topology()); }
  [[nodiscard]] auto halfedges() const { return detail::live<Halfedge>(topology()); }
  [[nodiscard]] auto faces() const { return detail::live<Face>(topology()); }

  [[nodiscard]] std::size_t vertex_count() const {
    return topology().live_vertices() - (infinity() == none<Vertex> ? 0 : 1);
  }
  [[nodiscard]] std::size_t edge_count() const { return topology().live_edges(); }
  [[nodiscard]] std::size_t face_count() const { return topology().live_faces(); }

  /// How many curves have been inserted, removed ones included: their numbers are not reused.
  [[nodiscard]] std::size_t curve_count() const { return curve_count_; }

  template <class Handle>
  [[nodiscard]] bool contains(Handle handle) const {
    return index(handle) < topology().slots(handle) && topology().is_live(handle);
  }

  // Vertices

  [[nodiscard]] const Point& point(Vertex v) const { return core_.points[v]; }
  [[nodiscard]] XY coordinates(Vertex v) const { return G::coordinates(point(v)); }  ///< Rounded.
  [[nodiscard]] bool is_at_infinity(Vertex v) const { return v == infinity(); }
  [[nodiscard]] bool is_isolated(Vertex v) const { return topology().anchors[v].is_isolated(); }

  /// The half-edges that leave a vertex, clockwise.
  [[nodiscard]] detail::Walk<detail::StarCursor> leaving(Vertex v) const {
    return {topology(), {is_isolated(v) ? none<Halfedge> : topology().anchors[v].halfedge()}};
  }
  [[nodiscard]] std::size_t degree(Vertex v) const { return topology().degree(v); }

  /// The face round an isolated vertex, or one of the faces at any other vertex.
  [[nodiscard]] Face face(Vertex v) const { return topology().face(v); }

  // Edges and half-edges. See also `twin`, `edge`, `forward` and `backward`.

  [[nodiscard]] Vertex origin(Halfedge h) const { return topology().origin(h); }
  [[nodiscard]] Vertex target(Halfedge h) const { return topology().target(h); }
  [[nodiscard]] Halfedge next(Halfedge h) const { return topology().next(h); }
  [[nodiscard]] Halfedge previous(Halfedge h) const { return topology().previous(h); }
  [[nodiscard]] Face face(Halfedge h) const { return topology().face(h); }

  /// The curve that the edge is a part of.
  [[nodiscard]] Curve support(Edge e) const { return core_.curve(e); }

  // Faces

  [[nodiscard]] bool is_unbounded(Face f) const {
    return detail::has_open_sides<G> && (f == Face{0} || boundary_at_infinity(f) != none<Boundary>);
  }

  /// A face's outer cycle: its cycle through infinity if it has one, and otherwise the cycle that
  /// separates it from face 0. The range is empty if there is neither.
  [[nodiscard]] detail::Walk<detail::CycleCursor> outer_boundary(Face f) const {
    return halfedges(outer(f));
  }

  /// A face's other cycles. Pass each to `halfedges` to walk round it.
  [[nodiscard]] detail::Walk<detail::BoundaryCursor<Boundary>> holes(Face f) const {
    return {topology(), detail::BoundaryCursor<Boundary>::start(topology(), f, outer(f))};
  }

  [[nodiscard]] detail::Walk<detail::BoundaryCursor<Vertex>> isolated_vertices(Face f) const {
    return {topology(), detail::BoundaryCursor<Vertex>::start(topology(), f)};
  }

  /// The half-edges of a cycle in order, with the face on their left.
  [[nodiscard]] detail::Walk<detail::CycleCursor> halfedges(Boundary b) const {
    return {topology(), {b == none<Boundary> ? none<Halfedge> : topology().boundaries[b].first}};
  }

  /// The half-edges of all a face's cycles.
  [[nodiscard]] detail::Walk<detail::FaceCursor> halfedges(Face f) const {
    return {topology(), detail::FaceCursor::start(topology(), f)};
  }

  // History

  /// The curves along an edge, in ascending order. A curve that passes twice is listed twice.
  [[nodiscard]] std::span<const Source> sources(Edge e) const { return core_.sources[e]; }

  /// The edges of a curve, in ascending order. The first call builds an index.
  [[nodiscard]] std::vector<Edge> edges(CurveId curve) const {
    return curve_index_.edges(curve, topology(), core_.sources);
  }

  // Inserting. A locator, which must be this arrangement's, only saves time.

  /// Returns the vertex at a point, made if need be.
  Vertex insert_point(XY point, Locator* locator = nullptr);

  /// Inserts a curve by walking its zone. It may meet anything in any way.
  CurveId insert(const Input& input, Locator* locator = nullptr);

  /// Inserts many curves in one sweep. Returns the first one's number; the others follow it.
  CurveId insert_all(std::span<const Input> inputs, const Context& context = {});

  /// Inserts a curve without looking for crossings. Each of its x-monotone parts may meet the
  /// arrangement only at its own two ends. If a part is refused, the parts before it stay.
  CurveId insert_disjoint(const Input& input, Locator* locator = nullptr);

  /// Inserts one disjoint segment without any point location. `from` is a vertex whose coordinates
  /// are exact, and `to` is another such vertex or the place of a new one. Returns the half-edge
  /// that leaves `from`.
  Halfedge connect(Vertex from, Vertex to);
  Halfedge connect(Vertex from, XY to);

  // Splitting, merging and removing

  /// Splits an edge at a point that is exactly on it, and returns the new vertex.
  Vertex split_edge(Edge e, XY point);

  /// Whether just two edges meet at a vertex, and one continues the other.
  [[nodiscard]] bool can_merge_edges(Vertex v) const { return merged_support(v).has_value(); }

  /// Removes a vertex for which `can_merge_edges` is true. The left edge takes in the right edge,
  /// and names the curves of both.
  Edge merge_edges(Vertex v);

  /// Removes an edge and, unless `keep_ends`, the ends that this leaves isolated. Returns the face
  /// that the edge was in or that its two faces became.
  Face remove_edge(Edge e, bool keep_ends = false);

  /// Removes a vertex with all its edges, and the other ends that this leaves isolated.
  void remove_vertex(Vertex v);

  /// Removes the edges along which no other curve runs, and the ends that this leaves isolated.
  /// Vertices that it made on other curves stay. A point has no edges: use `remove_vertex`.
  void remove_curve(CurveId curve);

  /// Checks the whole structure and its geometry. Returns the first fault, or an empty string.
  [[nodiscard]] std::string find_fault() const;

  /// For Acetate's own use.
  [[nodiscard]] const detail::Subdivision<G>& subdivision() const { return core_; }

 protected:
  /// Called for each new element before any observer is told of it. `parent` is the element that it
  /// was split from, or none.
  virtual void make_data(Vertex /*v*/) {}
  virtual void make_data(Edge /*e*/, Edge /*parent*/) {}
  virtual void make_data(Face /*f*/, Face /*parent*/) {}
  virtual void make_data(CurveId /*curve*/) {}

 private:
  [[nodiscard]] const detail::Topology& topology() const { return core_.topology; }
  [[nodiscard]] Vertex infinity() const { return core_.infinity(); }
  [[nodiscard]] Boundary boundary_at_infinity(Face f) const;
  [[nodiscard]] Boundary outer(Face f) const;
  [[nodiscard]] std::optional<Curve> merged_support(Vertex v) const;

  template <class Handle>
  void require(Handle handle) const;
  CurveId new_curve();
  Location find(const Point& point, Locator* locator) const;
  Vertex vertex_at(const Point& point, Location where);
  Vertex place(const Point& point, Locator* locator);
  Vertex new_vertex(const Point& point);
  void free_vertex(Vertex v);
  Edge new_edge(const std::optional<Curve>& support);
  Vertex split(Edge e, const Point& point);
  Vertex insert_subcurve(const Subcurve<G>& subcurve, Location start, CurveId curve);
  Edge link(const Subcurve<G>& subcurve, Vertex left, Vertex right, CurveId curve);
  void split_face(Edge e, Boundary whole);
  void merge_faces(Halfedge kept, Halfedge doomed);
  void move_hole(Boundary hole, Face to);
  void set_sources(Edge e, std::span<const Source> sources);
  void add_source(Edge e, Source source);

  detail::Subdivision<G> core_;
  std::size_t curve_count_ = 0;
  detail::CurveIndex curve_index_;
  Vertex recent_ = none<Vertex>;  ///< Where the last insertion ended: a hint for the next.
};

}  // namespace acetate
