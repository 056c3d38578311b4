#include <acetate/engine/acetate.hpp>
#include <iostream>

using namespace acetate;

int main() {
  const std::vector<Path> paths = {{{0, 0}, {9, 0}, {0, 9}, {0, 0}}, {{1, 1}, {2, 1}}, {{3, 3}}};
  const Arrangement<Plane> map(paths);
  for (const Face face : map.faces()) {
    if (map.is_unbounded(face)) continue;
    for (const Halfedge h : map.outer_boundary(face))
      std::cout << map.coordinates(map.origin(h)).x << ' ';
    std::cout << "holes: " << std::ranges::distance(map.holes(face));
    std::cout << ", points: " << std::ranges::distance(map.isolated_vertices(face)) << '\n';
  }
}

// Prints:
// 0 9 0 holes: 1, points: 1
