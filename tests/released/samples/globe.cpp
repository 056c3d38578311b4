#include <acetate/engine/acetate.hpp>
#include <iostream>

using namespace acetate;

int main() {
  Arrangement<Sphere, std::string> globe;
  globe.insert({{0, 70}, {120, 70}, {-120, 70}, {0, 70}});
  const auto locator = walk_locator(globe);
  globe[std::get<Face>(locator->locate({0, 90}))] = "Arctic";
  for (const double latitude : {75.0, 85.0}) {
    std::cout << '"' << globe[std::get<Face>(locator->locate({180, latitude}))] << "\"\n";
  }
}

// Prints:
// ""
// "Arctic"
