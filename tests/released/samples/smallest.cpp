#include <acetate/engine/acetate.hpp>
#include <iostream>

using namespace acetate;

int main() {
  Arrangement<Plane> map;
  map.insert({{0, 0}, {4, 0}, {0, 4}, {0, 0}});
  map.insert({{-1, 1}, {5, 1}});
  std::cout << map.vertex_count() << ' ' << map.edge_count() << ' ' << map.face_count() << '\n';
}

// Prints:
// 7 8 3
