#pragma once

// Views of an arrangement for the Boost Graph Library's algorithms.
//
// Both model VertexListGraph, EdgeListGraph and IncidenceGraph, and have `vertex_index` and
// `edge_index` maps. They are directed, with one graph edge for each half-edge, so every edge can
// be taken both ways. As for Boost's filtered graphs, the counts are bounds on the indices: they
// include slots that removals have freed.

#include <boost/graph/graph_traits.hpp>
#include <boost/graph/properties.hpp>

#include "acetate/engine/topology/basic_arrangement.hpp"

namespace acetate {

template <class Node>
class GraphView {
  static constexpr bool is_dual = std::is_same_v<Node, Face>;
  using OutCursor = std::conditional_t<is_dual, detail::FaceCursor, detail::StarCursor>;

 public:
  template <Geometry G>
  explicit GraphView(const BasicArrangement<G>& arrangement)
      : topology_(&arrangement.subdivision().topology) {}

  struct traversal_category : boost::vertex_list_graph_tag,
                              boost::edge_list_graph_tag,
                              boost::incidence_graph_tag {};
  using directed_category = boost::directed_tag;
  using edge_parallel_category = boost::allow_parallel_edge_tag;
  using vertex_descriptor = Node;
  using edge_descriptor = Halfedge;
  using vertex_iterator = typename detail::Walk<detail::LiveCursor<Node>>::iterator;
  using edge_iterator = typename detail::Walk<detail::LiveCursor<Halfedge>>::iterator;
  using out_edge_iterator = typename detail::Walk<OutCursor>::iterator;
  using vertices_size_type = std::size_t;
  using edges_size_type = std::size_t;
  using degree_size_type = std::size_t;

  static Node null_vertex() { return none<Node>; }

  friend auto vertices(const GraphView& g) { return ends(detail::live<Node>(*g.topology_)); }
  friend auto edges(const GraphView& g) { return ends(detail::live<Halfedge>(*g.topology_)); }
  friend std::size_t num_vertices(const GraphView& g) { return g.topology_->slots(Node{}); }
  friend std::size_t num_edges(const GraphView& g) { return g.topology_->slots(Halfedge{}); }
  friend Node target(Halfedge h, const GraphView& g) { return source(twin(h), g); }

  friend Node source(Halfedge h, const GraphView& g) {
    if constexpr (is_dual) {
      return g.topology_->face(h);
    } else {
      return g.topology_->origin(h);
    }
  }

  friend std::pair<out_edge_iterator, out_edge_iterator> out_edges(Node node, const GraphView& g) {
    if constexpr (is_dual) {
      return {{*g.topology_, OutCursor::start(*g.topology_, node)}, {}};
    } else {
      const auto anchor = g.topology_->anchors[node];
      return {{*g.topology_, {anchor.is_isolated() ? none<Halfedge> : anchor.halfedge()}}, {}};
    }
  }

  friend std::size_t out_degree(Node node, const GraphView& g) {
    const auto [first, last] = out_edges(node, g);
    return static_cast<std::size_t>(std::distance(first, last));
  }

  template <class Handle>
  struct IndexMap {
    using key_type = Handle;
    using value_type = std::size_t;
    using reference = std::size_t;
    using category = boost::readable_property_map_tag;

    std::size_t operator[](Handle handle) const { return index(handle); }
    friend std::size_t get(IndexMap /*map*/, Handle handle) { return index(handle); }
  };

  friend IndexMap<Node> get(boost::vertex_index_t /*tag*/, const GraphView& /*g*/) { return {}; }
  friend IndexMap<Halfedge> get(boost::edge_index_t /*tag*/, const GraphView& /*g*/) { return {}; }

 private:
  static auto ends(auto range) { return std::pair(range.begin(), range.end()); }

  const detail::Topology* topology_;
};

/// Vertices, joined by half-edges. It includes any vertex at infinity.
using PrimalGraph = GraphView<Vertex>;

/// Faces. Each half-edge leads from its own face to its twin's.
using DualGraph = GraphView<Face>;

}  // namespace acetate

template <class Node>
struct boost::property_map<acetate::GraphView<Node>, boost::vertex_index_t> {
  using type = typename acetate::GraphView<Node>::template IndexMap<Node>;
  using const_type = type;
};

template <class Node>
struct boost::property_map<acetate::GraphView<Node>, boost::edge_index_t> {
  using type = typename acetate::GraphView<Node>::template IndexMap<acetate::Halfedge>;
  using const_type = type;
};
