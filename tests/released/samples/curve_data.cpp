#include <acetate/engine/acetate.hpp>
#include <iostream>

using namespace acetate;

int main() {
  Arrangement<Plane, Nothing, Nothing, Nothing, Nothing, int> routes;
  routes[routes.insert({{0, 0}, {2, 0}})] = 10;  // Buses an hour.
  routes[routes.insert({{1, 0}, {2, 0}})] = 4;
  for (const Edge e : routes.edges()) std::cout << routes.curve_data(e, merge::sum) << '\n';
}

// Prints:
// 10
// 14
