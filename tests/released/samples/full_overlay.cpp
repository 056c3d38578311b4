#include <acetate/engine/acetate.hpp>
#include <iostream>

using namespace acetate;

int main() {
  Arrangement<Plane> roads;
  Arrangement<Plane> rivers;
  roads.insert({{0, 1}, {4, 1}});
  rivers.insert({{1, 0}, {3, 3}});
  const auto both = overlay(
      roads, rivers,
      Merges{
          .face = [](Face, Face) { return Nothing(); },
          .edge = []<class A, class B>(A, B) { return std::is_same_v<A, Edge> ? "road" : "river"; },
          .vertex = []<class A, class B>(
                        A, B) { return std::is_same_v<A, Edge> && std::is_same_v<B, Edge>; }});
  for (const Vertex v : both.vertices()) {
    if (both[v]) std::cout << "a bridge at x = " << both.coordinates(v).x << '\n';
  }
}

// Prints:
// a bridge at x = 1.66667
