#include <acetate/engine/acetate.hpp>
#include <iostream>
#include <sstream>

using namespace acetate;

int main() {
  using Map = Arrangement<Plane, std::string>;
  Map map;
  map.insert({{0, 0}, {4, 0}, {0, 4}, {0, 0}});
  map[Face{1}] = "meadow";
  std::stringstream file;
  save(map, file);
  std::cout << load<Map>(file)[Face{1}] << '\n';
}

// Prints:
// meadow
