// The common suite, on the library's own models.

#include "support/model_suite.hpp"

namespace acetate::test {
namespace {

template <class G>
std::vector<Example<G>> polyline_examples() {
  // A grid of n by n segments has n^2 crossings, 4n ends, 2n(n + 1) edges and (n - 1)^2 cells.
  std::vector<Path> grid;
  for (const double at : {1, 2, 3, 4}) {
    grid.push_back({{at, 0}, {at, 5}});
    grid.push_back({{0, at}, {5, at}});
  }
  const Path base = {{-9, 0}, {9, 0}};
  return {{"a grid", grid, {32, 40, 10}, 16},
          {"crossing twice", {base, {{-2, 1}, {0, -1}, {2, 1}}}, {7, 7, 2}, 2},
          {"touching", {base, {{-2, 1}, {0, 0}, {2, 1}}}, {5, 4, 1}, 1}};
}

}  // namespace

template <>
std::vector<Example<Plane>> worked_examples() {
  return polyline_examples<Plane>();
}

template <>
std::vector<Example<OpenPlane>> worked_examples() {
  // n lines in general position have n(n - 1)/2 vertices, n^2 edges and n(n + 1)/2 + 1 faces.
  std::vector<Path> lines;
  for (const double t : {1, 2, 3, 4, 5}) lines.push_back(Path::line({t, t * t}, {0, -t * t}));
  auto examples = polyline_examples<OpenPlane>();
  examples.push_back({"five lines", lines, {10, 25, 16}, 10});
  return examples;
}

template <>
std::vector<Example<Sphere>> worked_examples() {
  auto examples = polyline_examples<Sphere>();
  examples.push_back({"an octahedron",
                      {{{0, 0}, {90, 0}, {180, 0}, {-90, 0}, {0, 0}},
                       {{0, 0}, {0, 90}, {180, 0}, {0, -90}, {0, 0}},
                       {{90, 0}, {0, 90}, {-90, 0}, {0, -90}, {90, 0}}},
                      {6, 12, 8},
                      6});
  return examples;
}

template <>
std::vector<Example<Circular>> worked_examples() {
  // n circles that all cross have n(n - 1) crossings and n^2 - n + 2 faces. Each is also cut at its
  // leftmost and its rightmost point.
  std::vector<Path> circles;
  for (const double x : {0, 1, 2, 3}) circles.push_back(Path::circle({x - 5, 0}, {x + 5, 0}));
  const Path circle = Path::circle({-5, 0}, {5, 0});
  auto examples = polyline_examples<Circular>();
  examples.push_back({"four circles", circles, {20, 32, 14}, 12});
  examples.push_back({"a secant", {circle, {{9, 3.5}, {-9, 3}}}, {6, 7, 3}, 2});
  examples.push_back({"a tangent", {circle, {{-9, 5}, {9, 5}}}, {5, 5, 2}, 1});
  examples.push_back({"touching inside", {circle, Path::circle({3, 4}, {0, 0})}, {5, 6, 3}, 1});
  return examples;
}

using LibraryModels = testing::Types<Plane, OpenPlane, Sphere, Circular>;
INSTANTIATE_TYPED_TEST_SUITE_P(Library, ModelSuite, LibraryModels);

TEST(Archive, OfArcsIsSoundOrRefusedWhicheverByteIsChanged) {
  const Arrangement<Circular> map(
      std::vector<Path>{Path::circle({0, 0}, {1, 2}), {{-3, 1}, {3, 2}}});
  std::stringstream file;
  save(map, file);
  constexpr std::size_t head = 20;
  const std::string body = file.str().substr(head, file.str().size() - head - 4);
  for (std::size_t at = 0; at < body.size(); ++at) {
    ArchiveWriter writer;
    writer.write_bytes(std::string(body).replace(at, 1, 1, static_cast<char>(body[at] ^ 1)));
    std::stringstream changed;
    writer.finish(changed);
    try {
      EXPECT_EQ(load<Arrangement<Circular>>(changed).find_fault(), "") << at;
    } catch (const Error& error) {
      EXPECT_EQ(error.code(), ErrorCode::input) << at;
    }
  }
}

}  // namespace acetate::test
