#include <acetate/engine/acetate.hpp>
#include <iostream>

using namespace acetate;

int main() {
  Arrangement<OpenPlane> map;
  map.insert(Path::line({0, 0}, {1, 0}));
  map.insert(Path::line({0, 0}, {0, 1}));
  map.insert(Path::ray({2, 0}, {0, 2}));
  const auto unbounded =
      std::ranges::count_if(map.faces(), [&](Face f) { return map.is_unbounded(f); });
  std::cout << map.face_count() << " faces, " << unbounded << " unbounded\n";
}

// Prints:
// 6 faces, 5 unbounded
