#include <gtest/gtest.h>

#include "support/geos.hpp"
#include "support/measures.hpp"

namespace acetate::test {
namespace {

bool is_valid(const Shapes& shapes) {
  return detail::arrange_and_round({shapes}, {}).invalid_features.empty();
}

void expect_verdict(bool valid, const char* polygon) {
  EXPECT_EQ(is_valid(layer({polygon})), valid) << polygon;
  EXPECT_EQ(invalidity(polygon).empty(), valid) << polygon;
}

TEST(Validity, RingsMayTouchAtPoints) {
  expect_verdict(true, "POLYGON ((0 0, 6 0, 6 6, 0 6, 0 0), (0 3, 2 2, 2 4, 0 3))");
  expect_verdict(true,
                 "POLYGON ((0 0, 6 0, 6 6, 0 6, 0 0), (0 3, 2 1, 2 2, 0 3), (0 3, 2 4, 2 5, 0 3))");
  expect_verdict(true, "MULTIPOLYGON (((0 0, 2 2, 0 4, 1 2, 0 0)), ((0 0, -1 2, 0 4, -2 2, 0 0)))");
}

TEST(Validity, AnIslandMayLieInAHole) {
  expect_verdict(
      true, "MULTIPOLYGON (((0 0, 9 0, 0 9, 0 0), (1 1, 6 1, 1 6, 1 1)), ((2 2, 3 2, 2 3, 2 2)))");
}

TEST(Validity, HolesMayNotCutTheInteriorInTwo) {
  expect_verdict(false, "POLYGON ((0 0, 6 0, 6 6, 0 6, 0 0), (0 3, 3 2, 6 3, 0 3))");
  expect_verdict(false,
                 "POLYGON ((0 0, 6 0, 6 6, 0 6, 0 0), (0 3, 2 2, 3 3, 0 3), (3 3, 4 2, 6 3, 3 3))");
}

TEST(Validity, HolesAndPartsMayNotNest) {
  expect_verdict(false,
                 "POLYGON ((0 0, 9 0, 0 9, 0 0), (1 1, 6 1, 1 6, 1 1), (2 2, 3 2, 2 3, 2 2))");
  expect_verdict(false, "MULTIPOLYGON (((0 0, 9 0, 0 9, 0 0)), ((2 2, 3 2, 2 3, 2 2)))");
  expect_verdict(false, "POLYGON ((0 0, 1 0, 0 1, 0 0), (2 2, 3 2, 2 3, 2 2))");
}

TEST(Validity, LooseRingsMayNestButNotCross) {
  const auto with_second = [](std::initializer_list<XY> second) {
    Shapes shapes;
    shapes.add_feature();
    shapes.add_ring({{0, 0}, {0, 9}, {9, 0}}, Role::loose);
    shapes.add_ring(second, Role::loose);
    return shapes;
  };
  EXPECT_TRUE(is_valid(with_second({{1, 1}, {3, 1}, {1, 3}})));
  EXPECT_TRUE(is_valid(with_second({{11, 1}, {13, 1}, {11, 3}})));
  EXPECT_FALSE(is_valid(with_second({{1, 1}, {1, 3}, {3, 1}})));
  EXPECT_FALSE(is_valid(with_second({{1, 1}, {13, 1}, {1, 3}})));
}

}  // namespace
}  // namespace acetate::test
