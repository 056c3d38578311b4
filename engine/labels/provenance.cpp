// Locates the elements of an overlay in an input without any geometry, in nearly linear time.
//
// An overlay edge that lies along an input edge runs the same way, so the faces on its two sides
// lie in the faces on the two sides of the input edge. Crossing any other edge stays within one
// input face, so union-find spreads that knowledge to the remaining faces. An edge or vertex that
// lies on nothing of the input is in the same input face as the overlay faces beside it.

#include "acetate/detail/labels/provenance.hpp"

#include "acetate/detail/support/disjoint_sets.hpp"
#include "acetate/detail/topology/ranges.hpp"

namespace acetate::detail {

namespace {

/// The input face that contains each face of the overlay. `edge_along(e)` returns the input edge
/// that the overlay edge `e` lies along, or none.
template <class EdgeAlong>
Table<Face, Face> containing_faces(const Topology& overlay, const Topology& input,
                                   EdgeAlong edge_along) {
  Table<Face, Face> faces(overlay.face_count(), none<Face>);
  DisjointSets unchanged(overlay.face_count());
  for (Index i = 0; i < overlay.edge_count(); ++i) {
    const Face above = overlay.face(forward(Edge{i}));
    const Face below = overlay.face(backward(Edge{i}));
    if (const Edge original = edge_along(Edge{i}); original == none<Edge>) {
      unchanged.join(index(above), index(below));
    } else {
      faces[above] = input.face(forward(original));
      faces[below] = input.face(backward(original));
    }
  }
  const Partition regions = std::move(unchanged).number();
  std::vector<Face> of_region(regions.smallest.size(), Face{0});
  for (Index f = 0; f < overlay.face_count(); ++f) {
    if (faces[Face{f}] != none<Face>) of_region[regions.set_of[f]] = faces[Face{f}];
  }
  for (Index f = 0; f < overlay.face_count(); ++f) faces[Face{f}] = of_region[regions.set_of[f]];
  return faces;
}

}  // namespace

Provenance::Provenance(const Topology& overlay, const EdgeSources& sources, const Topology& input,
                       Index first_curve, std::span<const Vertex> vertex_of_point, bool in_full) {
  const auto edge_along = [&](Edge e) {
    for (const Source source : sources[e]) {
      if (const Index own = source.curve() - first_curve; own < input.edge_count())
        return Edge{own};
    }
    return none<Edge>;
  };
  faces_ = containing_faces(overlay, input, edge_along);
  if (!in_full) return;
  for (const Vertex v : live<Vertex>(overlay)) vertices_.emplace_back(of(overlay.face(v)));
  for (const Edge e : live<Edge>(overlay)) {
    const Edge original = edge_along(e);
    edges_.push_back(original != none<Edge> ? Location(original)
                                            : Location(of(overlay.face(forward(e)))));
    if (original != none<Edge>) vertices_[overlay.left(e)] = vertices_[overlay.right(e)] = original;
  }
  for (const Vertex v : live<Vertex>(input)) vertices_[vertex_of_point[index(v)]] = v;
}

void inherit_sources(EdgeSources& sources, std::span<const Ancestor> inputs) {
  Lists<Source> lists;
  lists.starts.reserve(sources.lists.starts.size());
  lists.items.reserve(sources.lists.items.size());
  const auto inherit = [&](Source source) {
    Index number = source.curve();
    Index first_curve = 0;
    for (const Ancestor& input : inputs) {
      if (number < input.edge_slots) {
        for (const Source own : input.sources[Edge{number}]) {
          lists.items.emplace_back(first_curve + own.curve(), own.runs_forward());
        }
        return;
      }
      number -= input.edge_slots;
      first_curve += input.curve_count;
    }
    lists.items.emplace_back(first_curve + number, source.runs_forward());
  };
  for (Index list = 0; list < sources.lists.size(); ++list) {
    std::ranges::for_each(sources.lists[list], inherit);
    lists.close();
  }
  sources.lists = std::move(lists);
}

}  // namespace acetate::detail
