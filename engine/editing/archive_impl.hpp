#pragma once

// Writes and reads the structure of an arrangement, for any model that has a `ModelCodec`.
//
// An archive stores only what a user can see: each vertex's point, and each edge's ends, curve,
// faces and sources. Loading sweeps those edges again, in O(n log n) time, checks that the sweep
// finds the stored elements and no others, and gives them their stored handles. So the format does
// not depend on the half-edge structure, and a file whose edges cross, or whose faces do not fit
// its edges, is refused.

#include <algorithm>

#include "acetate/detail/editing/model_codecs.hpp"
#include "acetate/detail/editing/renumbering.hpp"
#include "acetate/detail/sweep/sweep.hpp"

namespace acetate::detail {

struct StoredEdge {
  Face above;
  Face below;
  Index sources;
};

template <Geometry G>
class StructureReader {
 public:
  explicit StructureReader(ArchiveReader& in) : in_(in) { curves_.track_points = true; }

  BasicArrangement<G> read() && {
    in_.require(in_.read<std::uint8_t>() == ModelCodec<G>::id, "it has another geometry");
    curve_count_ = skip_slots();
    numbers_.faces.slots = skip_slots();
    read_vertices();
    read_edges();
    Swept<G> swept = sweep(std::move(curves_), {});
    Subdivision<G>& map = swept.subdivision;
    in_.require(
        map.topology.vertex_count() == vertices_.size() && map.topology.edge_count() == edge_count_,
        "its edges or vertices meet");
    numbers_.faces.of.assign(map.topology.face_count(), none<Face>);
    name_face(Face{0}, Face{0});
    number_vertices(swept);
    number_edges(map);
    std::vector<Face> named(numbers_.faces.of.begin(), numbers_.faces.of.end());
    std::ranges::sort(named);
    in_.require(index(named.back()) < numbers_.faces.slots &&
                    std::ranges::adjacent_find(named) == named.end(),
                "its faces do not fit its edges");
    renumber(map, numbers_);
    return {std::move(map), curve_count_};
  }

 private:
  struct StoredVertex {
    Vertex handle;
    Face face;
  };

  /// Reads a number of slots. The number is followed by as many bytes, so that a file cannot ask
  /// for much more memory than its own size.
  Index skip_slots() { return checked_count(in_.read_bytes(in_.read_count()).size(), "elements"); }

  void read_vertices() {
    numbers_.vertices.slots = checked_count(in_.read_count(), "vertices");
    for (Index v = 0; v < numbers_.vertices.slots; ++v) {
      const bool live = in_.read<bool>();
      point_of_.push_back(live ? static_cast<Index>(vertices_.size()) : no_index);
      if (!live) continue;
      curves_.points.push_back(ModelCodec<G>::read_point(in_));
      vertices_.push_back({Vertex{v}, in_.read<Face>()});
    }
  }

  void read_edges() {
    numbers_.edges.slots = checked_count(in_.read_count(), "edges");
    edges_.resize(numbers_.edges.slots);
    for (Index e = 0; e < numbers_.edges.slots; ++e) {
      if (!in_.read<bool>()) continue;
      ++edge_count_;
      const auto curve = curves_.supports.emplace_back(ModelCodec<G>::read_curve(in_));
      const Index left = read_end(curve, false);
      const Index right = read_end(curve, true);
      in_.require(runs_forward<G>(curves_.points[left], curves_.points[right]),
                  "an edge runs backward");
      curves_.pieces.push_back({left, right, e, static_cast<Index>(curves_.supports.size() - 1)});
      edges_[e] = {in_.read<Face>(), in_.read<Face>(), read_sources()};
    }
  }

  Index read_end(const typename G::Curve& curve, bool right) {
    const auto v = in_.read<Index>();
    in_.require(v < point_of_.size() && point_of_[v] != no_index, "an edge ends at no vertex");
    in_.require(ModelCodec<G>::can_end(curve, curves_.points[point_of_[v]], right),
                "an edge ends off its curve");
    return curves_.end_point(point_of_[v], right, [&] { return curve; });
  }

  Index read_sources() {
    for (std::size_t count = in_.read_count(); count > 0; --count) {
      const auto curve = in_.read<Index>();
      in_.require(curve < curve_count_, "an edge names no known curve");
      sources_.items.emplace_back(curve, in_.read<bool>());
    }
    const Index list = sources_.close();
    in_.require(
        !sources_[list].empty() && std::is_sorted(sources_[list].begin(), sources_[list].end()),
        "an edge's curves are out of order");
    return list;
  }

  void name_face(Face swept, Face stored) {
    const Face before = std::exchange(numbers_.faces.of[swept], stored);
    in_.require(stored != none<Face> && (before == none<Face> || before == stored),
                "its faces do not fit its edges");
  }

  void number_vertices(const Swept<G>& swept) {
    const Topology& topology = swept.subdivision.topology;
    numbers_.vertices.of.assign(vertices_.size(), none<Vertex>);
    for (std::size_t i = 0; i < vertices_.size(); ++i) {
      const Vertex v = swept.vertex_of_point[i];
      in_.require(std::exchange(numbers_.vertices.of[v], vertices_[i].handle) == none<Vertex>,
                  "two vertices coincide");
      if (!topology.anchors[v].is_isolated()) continue;
      in_.require(v != swept.subdivision.infinity(), "no edge reaches infinity");
      name_face(topology.face(v), vertices_[i].face);
    }
  }

  void number_edges(Subdivision<G>& map) {
    std::vector<bool> seen(edges_.size());
    for (const Edge e : live<Edge>(map.topology)) {
      const Index stored = map.sources[e].front().curve();
      in_.require(map.sources[e].size() == 1 && !seen[stored], "its edges overlap");
      seen[stored] = true;
      numbers_.edges.of.push_back(Edge{stored});
      name_face(map.topology.face(forward(e)), edges_[stored].above);
      name_face(map.topology.face(backward(e)), edges_[stored].below);
      map.sources.list_of[e] = edges_[stored].sources;
    }
    map.sources.lists = std::move(sources_);
  }

  ArchiveReader& in_;
  Index curve_count_ = 0;
  Index edge_count_ = 0;
  Curves<G> curves_;
  std::vector<Index> point_of_;
  std::vector<StoredVertex> vertices_;
  std::vector<StoredEdge> edges_;
  Lists<Source> sources_;
  Renumbering numbers_;
};

template <Geometry G>
void write_structure(ArchiveWriter& out, const BasicArrangement<G>& map) {
  const Topology& topology = map.subdivision().topology;
  out.write(ModelCodec<G>::id);
  out.write(std::string(map.curve_count(), 0));
  out.write(std::string(topology.face_count(), 0));
  out.write(std::uint64_t{topology.vertex_count()});
  for (Vertex v{0}; index(v) < topology.vertex_count(); v = Vertex{index(v) + 1}) {
    out.write(map.contains(v));
    if (!map.contains(v)) continue;
    ModelCodec<G>::write(out, map.point(v));
    out.write(map.is_isolated(v) ? map.face(v) : none<Face>);
  }
  out.write(std::uint64_t{topology.edge_count()});
  for (Edge e{0}; index(e) < topology.edge_count(); e = Edge{index(e) + 1}) {
    out.write(map.contains(e));
    if (!map.contains(e)) continue;
    ModelCodec<G>::write(out, map.support(e));
    for (const Vertex v : {topology.left(e), topology.right(e)}) out.write(v);
    for (const Halfedge h : {forward(e), backward(e)}) out.write(map.face(h));
    out.write(std::uint64_t{map.sources(e).size()});
    for (const Source source : map.sources(e)) {
      out.write(source.id());
      out.write(source.runs_forward());
    }
  }
}

template <Geometry G>
BasicArrangement<G> read_structure(ArchiveReader& in) {
  return StructureReader<G>(in).read();
}

}  // namespace acetate::detail
