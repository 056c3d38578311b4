#include <acetate/engine/acetate.hpp>
#include <iostream>

using namespace acetate;

enum class Tree { none, pine, oak };

Shapes strips(std::initializer_list<double> borders) {
  Shapes layer;
  for (const double* x = borders.begin(); x + 1 != borders.end(); ++x) {
    layer.add_feature();
    layer.add_ring({{x[0], 0}, {x[1], 0}, {x[1], 1}, {x[0], 1}});
  }
  return layer;
}

int main() {
  const std::array trees = {Tree::pine, Tree::oak};
  const std::array millimetres = {800.0, 1200.0};
  const auto forest =
      arrange<Plane>(strips({0, 5, 9})).transform(merge::first.of([&](FeatureId id) {
        return trees[id.feature];
      }));
  const auto rain = arrange<Plane>(strips({0, 3, 9})).transform(merge::mean.of([&](FeatureId id) {
    return millimetres[id.feature];
  }));

  const auto wet_pine =
      overlay(forest, rain, [](auto tree, auto mm) { return tree == Tree::pine && mm > 1000; });
  for (const Face f : wet_pine.faces()) std::cout << wet_pine[f];
  std::cout << '\n';
}

// Prints:
// 0010
