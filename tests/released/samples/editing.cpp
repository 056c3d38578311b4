#include <acetate/engine/acetate.hpp>
#include <iostream>

using namespace acetate;

// Keeps a count on each face of how often it and its forebears were split.
struct Generations : Observer {
  explicit Generations(Arrangement<Plane, int>& subject) : Observer(subject), map(subject) {}
  void after_split_face(Face kept, Face created) override { map[created] = ++map[kept]; }
  Arrangement<Plane, int>& map;
};

int main() {
  Arrangement<Plane, int> map;
  const Generations generations(map);
  map.insert({{0, 0}, {4, 0}, {4, 4}, {0, 4}, {0, 0}});
  const CurveId fence = map.insert({{2, -1}, {2, 5}});
  std::cout << map.edges(fence).size() << " edges, generation " << map[Face{1}] << '\n';

  map.remove_curve(fence);
  for (const Vertex v : map.vertices()) {
    if (map.can_merge_edges(v)) map.merge_edges(v);
  }
  std::cout << map.edge_count() << " edges, " << map.face_count() << " faces\n";
}

// Prints:
// 3 edges, generation 2
// 4 edges, 2 faces
