#include <acetate/engine/acetate.hpp>
#include <iostream>

using namespace acetate;

int main() {
  const PointSet field = PointSet::polygon({{0, 0}, {4, 0}, {0, 4}});
  const PointSet west = field - PointSet::half_plane({1, 1}, {1, 0});
  std::cout << west.contains({1, 1}) << ' ' << west.closure().contains({1, 1}) << '\n';

  Arrangement<Circular> rings;
  rings.insert(Path::circle({-1, 0}, {1, 0}));
  rings.insert(Path::arc({0, -2}, {0.5, 0}, {0, 2}));
  std::cout << rings.face_count() << '\n';
}

// Prints:
// 0 1
// 3
