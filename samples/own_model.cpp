#include <acetate/engine/model.hpp>
#include <iostream>
#include <sstream>

using namespace acetate;

/// A model whose input curves are the outlines of boxes. Its predicates are those of `Plane`.
struct Boxes : Plane {
  struct Input {
    XY low;
    XY high;
  };

  static MonotoneParts<Boxes> make_x_monotone(const Input& box) {
    MonotoneParts<Boxes> parts;
    const auto add = [&](XY left, XY right, bool forward) {
      if (left == right) return;
      parts.subcurves.push_back({Curve{left, right}, point(left), point(right), forward});
    };
    add(box.low, {box.high.x, box.low.y}, true);
    add({box.high.x, box.low.y}, box.high, true);
    add({box.low.x, box.high.y}, box.high, false);
    add(box.low, {box.low.x, box.high.y}, false);
    if (parts.subcurves.empty()) parts.points.push_back(point(box.low));
    return parts;
  }
};

template <>
struct acetate::ModelCodec<Boxes> : ModelCodec<Plane> {
  static constexpr std::uint8_t id = 128;
};

int main() {
  Arrangement<Boxes> map;
  map.insert({.low = {0, 0}, .high = {2, 2}});
  map.insert({.low = {1, 1}, .high = {3, 3}});
  std::stringstream file;
  save(map, file);
  std::cout << load<Arrangement<Boxes>>(file).face_count() << '\n';
}

// Prints:
// 4
