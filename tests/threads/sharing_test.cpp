// What the library says that several threads may do at once. A race only sometimes fails these
// tests in an ordinary build, so scripts/races also runs them under ThreadSanitizer.

#include <gtest/gtest.h>

#include <latch>
#include <sstream>
#include <thread>

#include "acetate/engine/acetate.hpp"

namespace acetate {
namespace {

/// Starts several threads together, and has each call `work` so many times.
void in_threads(int times, const std::function<void()>& work) {
  constexpr int count = 4;
  std::latch start(count);
  std::vector<std::jthread> threads;
  threads.reserve(count);
  for (int t = 0; t < count; ++t) {
    threads.emplace_back([&] {
      start.arrive_and_wait();
      for (int i = 0; i < times; ++i) work();
    });
  }
}

/// A triangle and a line through it. Their crossings are not doubles, so they are shared objects.
std::vector<Path> cut_triangle() { return {{{0, 0}, {7, 0}, {0, 3}, {0, 0}}, {{-1, 1}, {8, 2}}}; }

template <class G>
class SharedArrangement : public testing::Test {
 protected:
  const Arrangement<G, int> map{cut_triangle()};
};

using Geometries = testing::Types<Plane, OpenPlane, Sphere>;
TYPED_TEST_SUITE(SharedArrangement, Geometries, );

TYPED_TEST(SharedArrangement, EachThreadMayHaveItsOwnLocator) {
  const Location truth = walk_locator(this->map)->locate({1, 0.5});
  in_threads(50, [&] {
    EXPECT_EQ(walk_locator(this->map)->locate({1, 0.5}), truth);
    EXPECT_EQ(landmark_locator(this->map)->locate({1, 0.5}), truth);
    EXPECT_EQ(trapezoid_locator(this->map)->locate({1, 0.5}), truth);
  });
}

TYPED_TEST(SharedArrangement, MayBeQueried) {
  const Path path = {{1, -1}, {1, 5}};
  const std::vector<XY> points = {{1, 0.5}, {0, 0}, {9, 9}};
  const auto crossed = zone(this->map, path);
  const auto places = locate_all(this->map, points);
  in_threads(20, [&] {
    EXPECT_EQ(this->map.edges(CurveId{1}).size(), 3);  // The first call builds an index.
    EXPECT_EQ(zone(this->map, path), crossed);
    EXPECT_TRUE(meets(this->map, path));
    EXPECT_EQ(locate_all(this->map, points), places);
    EXPECT_EQ(this->map.find_fault(), "");
  });
}

TYPED_TEST(SharedArrangement, MayBeCopiedOverlaidAndSaved) {
  std::ostringstream first;
  save(this->map, first);
  in_threads(20, [&] {
    auto copy = this->map;
    copy.insert({{1, -1}, {1, 5}});
    EXPECT_EQ(overlay(this->map, copy, merge::sum).face_count(), copy.face_count());
    std::ostringstream again;
    save(this->map, again);
    EXPECT_EQ(again.str(), first.str());
  });
}

TEST(Observers, ThatComeAndGoInOtherThreadsLeaveTheRestAttached) {
  struct Counter : Observer {
    using Observer::Observer;
    void after_create_vertex(Vertex /*created*/) override { ++vertices; }
    int vertices = 0;
  };
  Arrangement<Plane> map;
  Counter lasting(map);
  in_threads(100000, [&] { EXPECT_TRUE(Counter(map).is_attached()); });
  map.insert_point({0, 0});
  EXPECT_EQ(lasting.vertices, 1);
}

TEST(SharedPointSet, MayBeUsedInEveryWay) {
  const PointSet field = PointSet::polygon({{0, 0}, {7, 0}, {0, 3}});
  const PointSet west = field - PointSet::half_plane({1, 1}, {1, 0});
  in_threads(5000, [&] { EXPECT_TRUE(west.contains({0.5, 1}) && !west.contains({1, 1})); });
  in_threads(10, [&] {
    EXPECT_TRUE(west.closure().contains({1, 1}));
    EXPECT_TRUE(west.is_subset_of(field));
    EXPECT_TRUE((west & ~west).empty());
    EXPECT_TRUE((west | field) == field);
  });
}

}  // namespace
}  // namespace acetate
