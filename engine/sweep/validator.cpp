#include "acetate/detail/sweep/validator_impl.hpp"

namespace acetate::detail {

std::string compare_with_swept(const Topology& given, const Topology& swept,
                               const EdgeSources& sources, std::span<const Vertex> swept_vertex) {
  if (swept.vertex_count() != given.live_vertices() || swept.edge_count() != given.live_edges()) {
    return "edges or vertices meet where the structure says they do not";
  }
  Table<Face, Face> given_face(swept.face_count(), none<Face>);
  given_face[Face{0}] = Face{0};
  const auto agree = [&](Face in_swept, Face in_given) {
    const Face before = std::exchange(given_face[in_swept], in_given);
    return before == none<Face> || before == in_given;
  };
  const auto original = [&](Halfedge h) {
    return Halfedge{2 * sources[edge(h)].front().curve() + index(h) % 2};
  };
  for (Index i = 0; i < swept.links.size(); ++i) {
    const Halfedge h{i};
    const auto fault = [&](const char* what) {
      return "edge " + std::to_string(index(edge(original(h)))) + what;
    };
    if (sources[edge(h)].size() > 1) return fault(" overlaps another");
    if (!sources[edge(h)].front().runs_forward()) return fault(" is stored right to left");
    if (given.next(original(h)) != original(swept.next(h))) {
      return fault(" is out of order round a vertex");
    }
    if (!agree(swept.face(h), given.face(original(h)))) return fault(" has the wrong face");
  }
  for (Index i = 0; i < given.vertex_count(); ++i) {
    const Topology::Anchor anchor = given.anchors[Vertex{i}];
    if (!anchor.is_isolated() || anchor.is_dead()) continue;
    const Topology::Anchor found = swept.anchors[swept_vertex[i]];
    if (!found.is_isolated() ||
        !agree(swept.boundaries[found.boundary()].face, given.boundaries[anchor.boundary()].face)) {
      return "vertex " + std::to_string(i) + " is in the wrong face";
    }
  }
  return {};
}

}  // namespace acetate::detail
