// Every plan against the whole sweep, on the degenerate scenes.

#include <gtest/gtest.h>
#include <rapidcheck/Assertions.h>

#include <map>
#include <random>

#include "acetate/detail/overlay/geometry_builder.hpp"
#include "acetate/detail/planning/cascade.hpp"
#include "acetate/detail/planning/culling.hpp"
#include "acetate/detail/planning/sheets.hpp"
#include "acetate/engine/geometry/sphere/sphere.hpp"
#include "support/geos.hpp"
#include "support/measures.hpp"
#include "support/scenes.hpp"

namespace acetate::test {
namespace {

using namespace detail;

constexpr Planning eager{
    .may_cull = true, .may_unite = true, .first_dealt_layer = 0, .is_eager = true};

/// The union of a layer's features, swept together with those features, must have the same faces
/// as they have. Nothing is rounded, so this is exact on either surface.
template <Geometry G>
void cascade_is_exact(const Shapes& layer) {
  std::vector<Index> all(layer.feature_count());
  std::iota(all.begin(), all.end(), 0);
  const ExactBorder<G> border =
      cascaded_union<G>(layer, PolygonExtents(layer, G::surface), all, {});
  std::vector<Shapes> both = {layer, Shapes()};
  both[1].oriented = true;
  both[1].add_feature();
  border.add_placeholder(both[1]);
  Curves<G> curves = ring_curves<G>(both);
  border.add_pieces(curves, layer.ring_count());
  const Swept<G> swept = sweep(std::move(curves), {});
  const Covers covers = label_faces(swept, RingTable(both), {}).covers;
  for (Index f = 0; f < covers.lists.size(); ++f) {
    const auto cover = covers[Face{f}];
    if (cover.empty()) continue;
    RC_ASSERT(cover.front() < all.size());
    RC_ASSERT(cover.back() == all.size());
  }
}

Shapes all_features(const Scene& scene) {
  Shapes all;
  for (const Shapes& layer : scene.layers) {
    for (Index f = 0; f < layer.feature_count(); ++f) {
      all.add_feature();
      copy_rings(layer, f, all);
    }
  }
  return all;
}

/// The area of each combination of features.
std::map<std::vector<Index>, double> areas_by_sources(const OverlayResult& result) {
  const Rows rows = result.select({}).front();
  std::map<std::vector<Index>, double> areas;
  for (Index row = 0; row < rows.size(); ++row) {
    const std::vector sources(rows.sources[row].begin(), rows.sources[row].end());
    RC_ASSERT(areas.emplace(sources, result.size(rows, row)).second);
  }
  return areas;
}

std::vector<std::string> wkb_of_rows(const OverlayResult& result) {
  const Rows rows = result.select({}).front();
  return build_wkb(result, rows, 0, rows.size(), multiple_type, {});
}

class PlannedScenes : public testing::TestWithParam<Kind> {};

TEST_P(PlannedScenes, TheCascadedUnionIsExact) {
  EXPECT_TRUE(holds_for_scenes(GetParam(), [](const Scene& scene) {
    if (is_spherical(GetParam())) return cascade_is_exact<Sphere>(all_features(scene));
    cascade_is_exact<Plane>(all_features(scene));
  }));
}

TEST_P(PlannedScenes, RowsAreValidAndTheSameForAnyNumberOfSlabs) {
  EXPECT_TRUE(holds_for_scenes(GetParam(), [](const Scene& scene) {
    const Surface surface = is_spherical(GetParam()) ? Surface::sphere : Surface::plane;
    const auto operation =
        static_cast<Operation>(scene.layers[0].point_count() % operation_names.size());
    const OverlayOptions options{.map = {surface}, .operation = operation, .planning = eager};
    const OverlayResult result(scene.layers, options, {});
    RC_ASSERT(wkb_of_rows(result) ==
              wkb_of_rows(OverlayResult(scene.layers, options, {.slabs = 3})));
    if (surface == Surface::sphere || GetParam() == Kind::mixed) return;  // Beyond GEOS.
    const Rows rows = result.select({}).front();
    GeometryBuilder builder(result);
    for (Index row = 0; row < rows.size(); ++row)
      RC_ASSERT(invalidity(wkt(builder.build(rows, row), -scene.exponent)) == "");
  }));
}

INSTANTIATE_TEST_SUITE_P(Kinds, PlannedScenes,
                         testing::Values(Kind::lattice, Kind::jittered, Kind::near_vertical,
                                         Kind::crowded, Kind::pencil, Kind::huge, Kind::tiny,
                                         Kind::mixed, Kind::graticule, Kind::polar,
                                         Kind::antimeridian, Kind::globe_crowded));

/// On a lattice no face is thin enough to collapse, so the rows are the same. Their areas are those
/// of polygons whose crossings were rounded, which for these sizes moves them by under 1e-11.
TEST(Plans, GiveTheRowsOfTheWholeSweep) {
  for (const Kind kind : {Kind::lattice, Kind::graticule}) {
    EXPECT_TRUE(holds_for_scenes(kind, [&](const Scene& scene) {
      for (std::size_t o = 0; o < operation_names.size(); ++o) {
        OverlayOptions options{.map = {is_spherical(kind) ? Surface::sphere : Surface::plane},
                               .operation = static_cast<Operation>(o)};
        const OverlayResult whole(scene.layers, options, {});
        options.planning = eager;
        const OverlayResult planned(scene.layers, options, {});
        auto expected = areas_by_sources(whole);
        auto found = areas_by_sources(planned);
        if (kind == Kind::lattice) RC_ASSERT(found.size() == expected.size());
        for (const auto& [sources, area] : found) expected[sources] -= area;
        for (const auto& [sources, difference] : expected) RC_ASSERT(std::abs(difference) < 1e-11);
        if (options.operation == Operation::union_)
          RC_ASSERT(planned.map.invalid_features == whole.map.invalid_features);
      }
    }));
  }
}

/// Enough rings, of every role and many of them invalid, for cells to be covered.
Shapes crowd(unsigned seed, int count, double spread) {
  std::mt19937 dice(seed);
  const auto near = [&](double middle, int reach) {
    return middle + static_cast<int>(dice() % static_cast<unsigned>(2 * reach + 1)) - reach;
  };
  Shapes layer;
  for (int f = 0; f < count; ++f) {
    layer.add_feature();
    const XY centre{near(0, 30) * spread, near(0, 30)};
    const bool is_loose = dice() % 4 == 0;
    for (int r = 0; r < 1 + f % 3; ++r) {
      std::vector<XY> ring;
      for (int i = 0; i < 40; ++i) {
        const double radius = r == 0 ? 14 : 4;
        const double angle = i * (f % 7 == 0 ? 0.314 : 0.157) * (r == 1 ? -1 : 1);
        ring.push_back({near(std::round(centre.x + r * 5 + radius * std::cos(angle)), 1),
                        near(std::round(centre.y + radius * std::sin(angle)), 1)});
      }
      layer.add_ring(ring, is_loose ? Role::loose : r == 1 ? Role::hole : Role::shell);
    }
  }
  return layer;
}

TEST(Plans, CoveredCellsChangeNothingInTheUnion) {
  for (unsigned seed = 0; seed < 12; ++seed) {
    const Shapes layer = crowd(seed, 10 + 4 * static_cast<int>(seed), seed % 3 == 0 ? 3 : 1);
    EXPECT_NO_THROW(cascade_is_exact<Plane>(layer)) << seed;
  }
}

TEST(Plans, NestedSquaresAreUnitedAndEachKeepsItsRow) {
  Shapes layer;
  for (int i = 1; i <= 1000; ++i) {
    layer.add_feature();
    layer.add_ring(
        {{-1.0 * i, -1.0 * i}, {1.0 * i, -1.0 * i}, {1.0 * i, 1.0 * i}, {-1.0 * i, 1.0 * i}});
  }
  const OverlayResult result({layer}, {.planning = Planning::for_rows()}, {},
                             std::vector<Index>(1000, 0));
  const Rows rows = result.select({}).front();
  EXPECT_EQ(result.plan.united_features, 1000U);
  EXPECT_EQ(result.map.exact.vertices, 4U);
  ASSERT_EQ(rows.size(), 1000U);
  EXPECT_EQ(result.size(rows, 0), 4e6);
  EXPECT_EQ(rows.source_sizes.back(), 4);
}

TEST(Plans, NoTwoBoxesOfASheetMeet) {
  const Array<Bounds> boxes = PolygonExtents(crowd(1, 600, 5), Surface::plane).of_feature;
  const Lists<Index> sheets = deal_into_sheets(boxes);
  EXPECT_EQ(sheets.items.size(), boxes.size());
  EXPECT_LT(sheets.size(), boxes.size() / 4);
  for (Index s = 0; s < sheets.size(); ++s) {
    for (const Index a : sheets[s])
      EXPECT_EQ(std::ranges::count_if(sheets[s], [&](Index b) { return boxes[a].meets(boxes[b]); }),
                1);
  }
}

}  // namespace
}  // namespace acetate::test
