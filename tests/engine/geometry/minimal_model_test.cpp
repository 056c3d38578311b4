// A model that declares none of the optional traits, compiled through the released header paths.

#include "acetate/engine/editing/insertion_impl.hpp"
#include "acetate/engine/sweep/events_impl.hpp"
#include "acetate/engine/sweep/validator_impl.hpp"
#include "support/paths.hpp"

namespace acetate::test {

struct Minimal {
  static constexpr Surface surface = Surface::plane;
  using Point = Plane::Point;
  using Curve = Plane::Curve;

  static constexpr auto point = Plane::point;
  static constexpr auto coordinates = Plane::coordinates;
  static constexpr auto is_representable = Plane::is_representable;
  static constexpr auto border = Plane::border;
  static constexpr auto join = Plane::join;
  static constexpr auto corners = Plane::corners;
  static constexpr auto key = Plane::key;
  static constexpr auto compare_x = Plane::compare_x;
  static constexpr auto compare = Plane::compare;
  static constexpr auto side = Plane::side;
  static constexpr auto compare_right = Plane::compare_right;
  static constexpr auto compare_left = Plane::compare_left;
  static constexpr auto compare_beside = Plane::compare_beside;
  static constexpr auto extend = Plane::extend;
  static constexpr auto crossing = Plane::crossing;
};

}  // namespace acetate::test

ACETATE_INSTANTIATE_ARRANGEMENT(acetate::test::Minimal)

namespace acetate::test {
namespace {

TEST(MinimalModel, GivesTheSameHandlesAsPlane) {
  for (unsigned seed = 0; seed < 60; ++seed) {
    Dice<Plane> dice(seed);
    const std::vector<Path> first = dice.paths(4);
    Arrangement<Plane> expected(first);
    Arrangement<Minimal> map(first);
    for (const Path& path : dice.paths(4)) {
      ASSERT_EQ(zone(map, path), zone(expected, path)) << seed;
      expected.insert(path);
      map.insert(path);
    }
    ASSERT_EQ(counts_of(map), counts_of(expected)) << seed;
    for (const Halfedge h : map.halfedges()) ASSERT_EQ(map.next(h), expected.next(h)) << seed;
  }
}

struct Rectangle : Plane {
  static constexpr Sides sides = {SideKind::closed, SideKind::closed};
};

TEST(ClosedSides, LeaveNoFaceUnbounded) {
  Arrangement<Rectangle> map;
  map.insert({{0, 0}, {4, 0}, {0, 4}, {0, 0}});
  EXPECT_EQ(counts_of(map), (Counts{3, 3, 2}));
  for (const Face f : map.faces()) EXPECT_FALSE(map.is_unbounded(f));
}

}  // namespace
}  // namespace acetate::test
