#include <gtest/gtest.h>
#include <rapidcheck/Assertions.h>

#include <random>

#include "acetate/detail/geometry/sphere/arcs.hpp"
#include "acetate/detail/overlay/rows.hpp"
#include "acetate/detail/shapes/areas.hpp"
#include "acetate/engine/overlay/overlay.hpp"
#include "support/geos.hpp"
#include "support/measures.hpp"
#include "support/s2.hpp"
#include "support/scenes.hpp"

namespace acetate::test {
namespace {

using namespace detail;

constexpr ArrangementOptions on_sphere{Surface::sphere};
constexpr double whole_sphere = 4 * std::numbers::pi;

Rows union_rows(const RoundedArrangement& map) {
  return select_rows(map.topology, map.covers, map.features, Operation::union_,
                     RowMode::combinations, {});
}

std::map<std::vector<Index>, double> row_areas(const RoundedArrangement& map) {
  const Rows rows = union_rows(map);
  const Areas areas = measure(map);
  std::map<std::vector<Index>, double> found;
  for (Index r = 0; r < rows.size(); ++r) {
    found[{rows.sources[r].begin(), rows.sources[r].end()}] = areas.of(rows.cells[r]);
  }
  return found;
}

Shapes single(std::span<const XY> ring, double turn = 0) {
  std::vector<XY> turned;
  for (const XY p : ring) turned.push_back({p.x + turn, p.y});
  Shapes shapes;
  shapes.add_feature();
  shapes.add_ring(turned);
  return shapes;
}

class SpherePromises : public testing::TestWithParam<Kind> {};

TEST_P(SpherePromises, HoldOnDegenerateInput) {
  EXPECT_TRUE(holds_for_scenes(GetParam(), [](const Scene& scene) {
    const auto exact = arrange<Sphere>(scene.layers);
    RC_ASSERT(exact.find_fault() == "");
    const auto in_slabs = arrange<Sphere>(scene.layers, {.slabs = 5});
    const auto both = overlay(exact, in_slabs, std::equal_to<Cover>());
    RC_ASSERT(counts_of(both.subdivision().topology) == counts_of(exact.subdivision().topology));
    for (const Face f : both.faces()) RC_ASSERT(both[f]);

    const RoundedArrangement map = arrange_and_round(scene.layers, on_sphere);
    RC_ASSERT(find_fault(map.topology) == "");
    RC_ASSERT(!s2_finds_crossing(map));
    for (const std::size_t slabs : {2U, 7U, 1000U}) {
      RC_ASSERT(identical(map, arrange_and_round(scene.layers, on_sphere, {.slabs = slabs})));
    }
  }));
}

INSTANTIATE_TEST_SUITE_P(Sphere, SpherePromises,
                         testing::Values(Kind::graticule, Kind::polar, Kind::antimeridian,
                                         Kind::globe_crowded));

/// A simple ring whose vertices favour the awkward places. Longitudes are multiples of 1/64 degree,
/// so that turning them by such an angle is exact.
std::vector<XY> awkward_ring(std::mt19937& random) {
  const auto between = [&](int low, int high) {
    return std::uniform_int_distribution(low, high)(random);
  };
  for (;;) {
    std::vector<XY> ring(static_cast<std::size_t>(between(3, 5)));
    for (XY& p : ring) {
      const std::array longitudes = {180.0, -180.0, 37.0, between(-11520, 11520) / 64.0,
                                     between(-11520, 11520) / 64.0};
      const std::array latitudes = {
          0.0, 90.0, -89.999, 89.99, between(-8000, 8000) / 97.0, between(-8000, 8000) / 97.0};
      p = {longitudes.at(random() % longitudes.size()), latitudes.at(random() % latitudes.size())};
    }
    bool well_posed = true;
    for (std::size_t i = 0; i < ring.size(); ++i) {
      well_posed &= arc_length(Unit::at(ring[i]), Unit::at(ring[(i + 1) % ring.size()])) < 3;
    }
    // S2 settles exact contacts as if they missed, so both must find the ring simple.
    if (well_posed && s2_is_simple(ring) && arrange<Sphere>(single(ring)).face_count() == 2 &&
        std::abs(s2_areas(ring, ring).a - whole_sphere / 2) > 1e-3) {
      return ring;
    }
  }
}

TEST(Sphere, AgreesWithS2AndIgnoresTurningAboutTheAxis) {
  std::mt19937 random(1);
  for (int trial = 0; trial < 400; ++trial) {
    const std::vector<XY> a = awkward_ring(random);
    const std::vector<XY> b = awkward_ring(random);
    SCOPED_TRACE(wkt(single(a), 0) + wkt(single(b), 0));
    const PairAreas truth = s2_areas(a, b);
    for (const double turn : {0.0, 143.0, static_cast<double>(random() % 23040) / 64}) {
      auto areas = row_areas(arrange_and_round({single(a, turn), single(b, turn)}, on_sphere));
      EXPECT_NEAR((areas[{0, 1}]), truth.both, 1e-12);
      EXPECT_NEAR(areas[{0}], truth.a - truth.both, 1e-12);
      EXPECT_NEAR(areas[{1}], truth.b - truth.both, 1e-12);
    }
  }
}

TEST(Sphere, WritesPolygonsThatS2FindsValid) {
  // S2 rounds each point in its own way, so these keep clear of contacts that only one of us sees.
  std::mt19937 random(2);
  std::uniform_real_distribution<double> unit(-1, 1);
  for (int trial = 0; trial < 200; ++trial) {
    std::vector<Shapes> layers;
    for (const XY first : {XY{0, 90}, XY{180, 10}, XY{37, 0}}) {
      const std::array<XY, 4> ring = {first,
                                      {180 + 100 * unit(random), 89 * unit(random)},
                                      {180 * unit(random), 89.5},
                                      {180 * unit(random), 60 * unit(random)}};
      layers.push_back(single(ring));
    }
    const RoundedArrangement map = arrange_and_round(layers, on_sphere);
    const Rows rows = union_rows(map);
    const Areas areas = measure(map);
    PolygonBuilder builder(map);
    for (Index r = 0; r < rows.size(); ++r) {
      const Outline& outline = builder.build(rows.cells[r]);
      const auto reaches = [&](double x) {
        return std::ranges::any_of(outline.rings.items, [&](XY p) { return p.x == x; });
      };
      // One that is cut open round a pole meets itself, which S2 does not allow.
      if (reaches(180) && reaches(-180)) continue;
      EXPECT_EQ(s2_invalidity(outline), "") << wkt(outline);
      EXPECT_NEAR(s2_area(outline), areas.of(rows.cells[r]), 1e-12);
    }
  }
}

TEST(Sphere, AddsNoVertexAtTheSeam) {
  const auto cap = arrange<Sphere>(layer({"POLYGON ((10 70, 130 70, -110 70, 10 70))"}));
  EXPECT_EQ(counts_of(cap.subdivision().topology), (Counts{3, 3, 2}));
  EXPECT_TRUE(cap[Face{0}].empty());
  EXPECT_EQ(cap[Face{1}].size(), 1U);
}

TEST(Sphere, HasOneVertexForEachPole) {
  const auto lunes = arrange<Sphere>(layer(
      {"POLYGON ((0 0, 0 90, 30 0, 50 -90, 0 0))", "POLYGON ((90 0, 17 90, 120 0, 0 -90, 90 0))"}));
  EXPECT_EQ(counts_of(lunes.subdivision().topology), (Counts{6, 8, 4}));
}

TEST(Sphere, OrientedRingsMayExceedAHemisphere) {
  Shapes octant = layer({"POLYGON ((0 0, 0 90, 90 0, 0 0))"});
  EXPECT_NEAR(row_areas(arrange_and_round({octant}, on_sphere))[{0}], whole_sphere / 8, 1e-14);
  octant.oriented = true;
  EXPECT_NEAR(row_areas(arrange_and_round({octant}, on_sphere))[{0}], whole_sphere * 7 / 8, 1e-14);
}

TEST(Sphere, RoundsLongitudesMonotonically) {
  for (const double start :
       {-180.0, -135.0, -90.0, -45.0, 0.0, 31.0, 45.0, 135.0, 179.99999999999}) {
    double longitude = start == -180 ? start : start - 1e-12;
    for (int step = 0; step < 300; ++step) {
      const double next = std::nextafter(longitude, 180);
      EXPECT_NE(Sphere::compare_x(Sphere::point({longitude, 0}), Sphere::point({next, 0})),
                Sign::positive);
      longitude = next;
    }
  }
}

}  // namespace
}  // namespace acetate::test
