#include <set>

#include "acetate/detail/query/search.hpp"
#include "support/paths.hpp"

namespace acetate::test {
namespace {

template <class G>
class Queries : public testing::Test {};
TYPED_TEST_SUITE(Queries, Models);

TYPED_TEST(Queries, AllStrategiesAgreeWithBruteForceUnderEdits) {
  std::set<std::size_t> kinds_found;
  for (unsigned seed = 0; seed < 50; ++seed) {
    SCOPED_TRACE(seed);
    Dice<TypeParam> dice(seed);
    Arrangement<TypeParam> map(dice.paths(4));
    const std::array locators = {walk_locator(map), landmark_locator(map), trapezoid_locator(map)};
    for (std::size_t step = 0; step < 12; ++step) {
      std::vector<XY> points(25);
      for (XY& p : points) p = dice.point(2);
      const std::vector<Location> batched = locate_all(map, points);
      for (std::size_t i = 0; i < points.size(); ++i) {
        const Location truth =
            detail::locate_by_scan(map.subdivision(), TypeParam::point(points[i]));
        kinds_found.insert(truth.index());
        ASSERT_EQ(batched[i], truth);
        const auto direction = i % 2 == 0 ? Locator::Direction::up : Locator::Direction::down;
        for (const auto& locator : locators) {
          ASSERT_EQ(locator->locate(points[i]), truth) << "strategy " << &locator - locators.data();
          if (std::abs(points[i].y) == 90) continue;
          ASSERT_EQ(locator->shoot(points[i], direction), shoot_by_zone(map, points[i], direction))
              << "strategy " << &locator - locators.data();
        }
      }
      dice.edit(map, locators.at(step % 3).get());
    }
  }
  EXPECT_EQ(kinds_found.size(), 3U);
}

TYPED_TEST(Queries, MeetingsAreTheVerticesOfSeveralCurves) {
  for (unsigned seed = 0; seed < 100; ++seed) {
    Dice<TypeParam> dice(seed);
    std::vector<Path> paths = dice.paths(6);
    std::erase_if(paths, [](const Path& p) {
      return detail::make_x_monotone<TypeParam>(p).subcurves.empty();
    });
    const Arrangement<TypeParam> map(paths);
    std::vector<std::vector<CurveId>> expected;
    for (const Vertex v : map.vertices()) {
      std::set<CurveId> curves;
      for (const Halfedge h : map.leaving(v)) {
        for (const Source source : map.sources(edge(h))) curves.insert(source.id());
      }
      if (curves.size() > 1) expected.emplace_back(curves.begin(), curves.end());
    }
    std::vector<std::vector<CurveId>> found;
    for (const auto& meeting : find_meetings<TypeParam>(paths, {.slabs = 4}))
      found.push_back(meeting.curves);
    ASSERT_EQ(found, expected) << seed;

    if (paths.empty()) continue;
    const Arrangement<TypeParam> others{std::span(paths).subspan(1)};
    const bool first_meets =
        std::ranges::any_of(found, [](const auto& curves) { return curves[0] == CurveId{0}; });
    ASSERT_EQ(meets(others, paths[0]), first_meets) << seed;
  }
}

TEST(Queries, APointOnACurveMeetsIt) {
  EXPECT_EQ(find_meetings<Plane>(std::vector<Path>{{{0, 0}, {2, 2}}, {{1, 1}}, {{1, 0}}}).size(),
            1U);
}

}  // namespace
}  // namespace acetate::test
