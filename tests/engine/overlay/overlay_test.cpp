#include "acetate/engine/overlay/overlay.hpp"

#include <gmock/gmock.h>
#include <rapidcheck/Assertions.h>

#include <thread>

#include "support/geos.hpp"
#include "support/measures.hpp"
#include "support/scenes.hpp"

namespace acetate::test {
namespace {

using testing::ElementsAre;

const char* const left_square = "POLYGON ((0 0, 2 0, 2 2, 0 2, 0 0))";
const char* const right_square = "POLYGON ((1 0, 3 0, 3 2, 1 2, 1 0))";

bool is_covered(const Cover& cover) { return !cover.empty(); }

TEST(Overlay, MergesAnyTypesOncePerFaceInOrderOnTheCallingThread) {
  const auto a = arrange<Plane>(layer({left_square})).transform(is_covered);
  const auto b = arrange<Plane>(layer({right_square})).transform([](const Cover& cover) {
    return std::string(cover.empty() ? "dry" : "wet");
  });
  std::vector<std::string> calls;
  const auto caller = std::this_thread::get_id();
  const auto merged = overlay(a, b, [&](bool forest, const std::string& rain) {
    EXPECT_EQ(std::this_thread::get_id(), caller);
    return std::make_unique<std::string>(
        calls.emplace_back(rain + (forest ? " forest" : " field")));
  });
  EXPECT_THAT(calls, ElementsAre("dry field", "dry forest", "wet forest", "wet field"));
  for (const Face f : merged.faces()) EXPECT_EQ(*merged[f], calls[index(f)]);
}

TEST(Overlay, EdgesNameTheRingsAlongThem) {
  const std::array layers = {layer({left_square}), layer({right_square})};
  const auto map = arrange<Plane>(layers);
  std::vector<std::vector<Source>> along_bottom;
  for (std::uint32_t i = 0; i < map.edge_count(); ++i) {
    const Edge e{i};
    if (map.point(map.origin(backward(e))).nearest.y != 0) continue;
    along_bottom.emplace_back(map.sources(e).begin(), map.sources(e).end());
  }
  const Source first(0, true);
  const Source second(1, true);
  EXPECT_THAT(along_bottom,
              ElementsAre(ElementsAre(first), ElementsAre(first, second), ElementsAre(second)));
}

TEST(Overlay, OfBuiltArrangementsEqualsOneSweepOfAllLayers) {
  for (const Kind kind : {Kind::lattice, Kind::pencil}) {
    EXPECT_TRUE(holds_for_scenes(kind, [](const Scene& scene) {
      const auto at_once = arrange<Plane>(scene.layers);
      auto stepwise = arrange<Plane>(scene.layers[0]);
      for (std::uint32_t n = 1; n < scene.layers.size(); ++n) {
        const auto join = [n](Cover both, const Cover& added) {
          for (const FeatureId id : added) both.push_back({n, id.feature});
          return both;
        };
        stepwise = overlay(stepwise, arrange<Plane>(scene.layers[n]), join, {.slabs = 3});
      }
      RC_ASSERT(stepwise.find_fault() == "");
      RC_ASSERT(counts_of(stepwise.subdivision().topology) ==
                counts_of(at_once.subdivision().topology));
      for (const Face f : at_once.faces()) RC_ASSERT((stepwise[f] == at_once[f]));
    }));
  }
}

TEST(Overlay, StopsWhenCancelled) {
  try {
    arrange<Plane>(layer({left_square}), {.cancelled = [] { return true; }});
    FAIL();
  } catch (const Error& error) {
    EXPECT_EQ(error.code(), ErrorCode::cancelled);
  }
}

TEST(Shapes, RefuseWhatHasNoMeaning) {
  Shapes shapes;
  EXPECT_THROW(shapes.add_ring({{0, 0}}), Error);
  shapes.add_feature();
  EXPECT_THROW(shapes.add_ring({{0, 0}}, Role::hole), Error);
  EXPECT_THROW(shapes.add_ring({{0, NAN}}), Error);
  EXPECT_THROW(shapes.add_ring({{HUGE_VAL, 0}}), Error);
  EXPECT_EQ(shapes.ring_count(), 0U);
}

}  // namespace
}  // namespace acetate::test
