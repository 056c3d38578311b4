#pragma once

#include "acetate/detail/geometry/spans.hpp"
#include "acetate/detail/support/lists.hpp"
#include "acetate/detail/topology/topology.hpp"

namespace acetate::detail {

/// Which input curves run along each edge. Edges cut from one segment share a list.
struct EdgeSources {
  Table<Edge, Index> list_of;
  Lists<Source> lists;

  /// In ascending order. A curve that passes twice is listed twice.
  std::span<const Source> operator[](Edge e) const { return lists[list_of[e]]; }
};

/// The half-edge structure with its geometry: an arrangement before any data is put on it.
template <Geometry G>
struct Subdivision {
  Topology topology;
  Table<Vertex, typename G::Point> points;

  /// The index of each edge's support. Most edges are whole input segments, which their two ends
  /// define. Such an edge has `no_index` here.
  Table<Edge, Index> support_of;
  Array<typename G::Curve> supports;

  EdgeSources sources;

  /// The vertices of the sides: the bottom and the top pole, or only the vertex at infinity.
  std::array<Vertex, 2> border_vertices = {none<Vertex>, none<Vertex>};

  [[nodiscard]] typename G::Curve curve(Edge e) const {
    if (support_of[e] != no_index) return supports[support_of[e]];
    return G::join(points[topology.left(e)], points[topology.right(e)]);
  }

  [[nodiscard]] Subcurve<G> span(Edge e) const;

  /// The vertex at infinity, or none if no edge reaches an open side.
  [[nodiscard]] Vertex infinity() const {
    return has_open_sides<G> ? border_vertices[0] : none<Vertex>;
  }

  static std::size_t border_slot(const typename G::Point& p) {
    return has_poles<G> && G::border(p) == Border::top ? 1 : 0;
  }

  /// The vertex that stands for a point on a border. None for any other point.
  [[nodiscard]] Vertex border_vertex(const typename G::Point& p) const {
    return G::border(p) == Border::none ? none<Vertex> : border_vertices[border_slot(p)];
  }

  Index add_support(const typename G::Curve& support) {
    // The edges of one curve are added in a row, so they can share the last support.
    if (supports.empty() || !(supports.back() == support)) supports.push_back(support);
    return static_cast<Index>(supports.size() - 1);
  }

  /// Drops the supports and lists of sources that no edge uses, once they are the majority. Edits
  /// only ever add them.
  void collect_garbage() {
    if (supports.size() + sources.lists.size() < std::size_t{4} * topology.edge_count() + 64)
      return;
    const Array<typename G::Curve> old_supports = std::exchange(supports, {});
    const Lists<Source> old_lists = std::exchange(sources.lists, {});
    for (Index i = 0; i < topology.edge_count(); ++i) {
      const Edge e{i};
      if (!topology.is_live(e)) continue;
      if (support_of[e] != no_index) support_of[e] = add_support(old_supports[support_of[e]]);
      sources.list_of[e] = sources.lists.add(old_lists[sources.list_of[e]]);
    }
  }
};

/// The two ends of an edge in parameter space. One vertex stands for a whole open or contracted
/// side, so an end there is the point of the side that this edge reaches.
template <Geometry G>
class EdgeEnds {
 public:
  using Point = typename G::Point;

  EdgeEnds(const Subdivision<G>& map, Edge e)
      : ends_{&map.points[map.topology.left(e)], &map.points[map.topology.right(e)]} {
    if constexpr (HasBorder<G>) {
      for (const std::size_t end : {0U, 1U}) {
        if (G::border(*ends_[end]) == Border::none) continue;
        ends_[end] = &on_border_[end].emplace(G::border_end(map.curve(e), end == 1));
      }
    }
  }
  EdgeEnds(const EdgeEnds&) = delete;
  EdgeEnds& operator=(const EdgeEnds&) = delete;
  ~EdgeEnds() = default;

  [[nodiscard]] const Point& left() const { return *ends_[0]; }
  [[nodiscard]] const Point& right() const { return *ends_[1]; }

 private:
  std::array<const Point*, 2> ends_;
  std::array<std::optional<Point>, HasBorder<G> ? 2 : 0> on_border_;
};

template <Geometry G>
Subcurve<G> Subdivision<G>::span(Edge e) const {
  const EdgeEnds<G> ends(*this, e);
  return {curve(e), ends.left(), ends.right()};
}

}  // namespace acetate::detail
