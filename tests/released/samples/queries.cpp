#include <acetate/engine/acetate.hpp>
#include <iostream>

using namespace acetate;

const char* kind(Location where) { return std::array{"vertex", "edge", "face"}[where.index()]; }

int main() {
  const std::vector<Path> paths = {{{0, 0}, {4, 4}}, {{0, 4}, {4, 0}}};
  const Arrangement<Plane> map(paths);
  const auto locator = landmark_locator(map);
  std::cout << kind(locator->locate({2, 2})) << ' '
            << kind(locator->shoot({1, 2}, Locator::Direction::up)) << '\n';
  std::cout << zone(map, {{1, 0}, {1, 4}}).size() << ' ' << meets(map, {{5, 0}, {5, 4}}) << ' '
            << find_meetings<Plane>(paths).size() << '\n';
}

// Prints:
// vertex edge
// 5 0 1
