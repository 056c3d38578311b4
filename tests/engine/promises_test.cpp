// The engine's promises, from rings to rows, on degenerate random input.

#include <gtest/gtest.h>
#include <rapidcheck/Assertions.h>

#include <set>

#include "acetate/detail/overlay/rows.hpp"
#include "acetate/detail/rounding/grid.hpp"
#include "acetate/detail/sweep/sweep.hpp"
#include "acetate/engine/layers/wkb.hpp"
#include "support/geos.hpp"
#include "support/measures.hpp"
#include "support/s2.hpp"
#include "support/scenes.hpp"

namespace acetate::test {
namespace {

using namespace detail;

void is_exact(const Scene& scene, const Truth& truth) {
  const Swept<Plane> swept = sweep(ring_curves<Plane>(scene.layers), {});
  const Subdivision<Plane>& exact = swept.subdivision;
  RC_ASSERT(find_fault(exact) == "");
  RC_ASSERT(counts_of(exact.topology) == truth.counts);
  const Labels labels = label_faces(swept, RingTable(scene.layers), {});
  RC_ASSERT(areas_of(exact, labels.covers) == truth.areas);
}

void is_valid_as_written(const Scene& scene, const RoundedArrangement& map, Kind kind) {
  RC_ASSERT(find_fault(map.topology) == "");
  RC_ASSERT(cgal_counts(edges_of(map)) == counts_of(map.topology));
  if (kind == Kind::mixed) return;  // No one scale brings these within GEOS's range.
  PolygonBuilder builder(map);
  for (const RowMode mode : {RowMode::combinations, RowMode::faces}) {
    const Rows rows =
        select_rows(map.topology, map.covers, map.features, Operation::union_, mode, {});
    for (Index row = 0; row < rows.size(); ++row) {
      const Outline& outline = builder.build(rows.cells[row]);
      RC_ASSERT(mode == RowMode::combinations || outline.polygon_count() == 1U);
      RC_ASSERT(invalidity(wkt(outline, -scene.exponent)) == "");
    }
  }
}

/// Whether the square of half-side `reach` round `p` meets the line.
bool is_near_line(XY p, XY a, XY b, const mpq_class& reach) {
  using Q = mpq_class;
  const Q dx = Q(b.x) - a.x;
  const Q dy = Q(b.y) - a.y;
  return abs(dx * (Q(p.y) - a.y) - dy * (Q(p.x) - a.x)) <= reach * (abs(dx) + abs(dy));
}

bool is_near(XY p, XY a, XY b, const mpq_class& reach) {
  return p.x >= std::min(a.x, b.x) && p.x <= std::max(a.x, b.x) && p.y >= std::min(a.y, b.y) &&
         p.y <= std::max(a.y, b.y) && is_near_line(p, a, b, reach);
}

void is_faithful(const Scene& scene, const RoundedArrangement& map, AreaByCover true_areas) {
  double largest = 0;
  mpq_class length = 0;
  const std::set<XY> written(map.coordinates.begin(), map.coordinates.end());
  for (const auto& [a, b] : segments_of(scene.layers)) {
    RC_ASSERT(written.contains(a));
    largest = std::max({largest, std::abs(a.x), std::abs(a.y)});
    length += abs(mpq_class(b.x) - a.x) + abs(mpq_class(b.y) - a.y);
  }
  const mpq_class half_ulp = mpq_class(std::nextafter(largest, HUGE_VAL) - largest) / 2;

  std::vector<std::span<const XY>> rings;
  for (const Shapes& layer : scene.layers) {
    for (Index r = 0; r < layer.ring_count(); ++r) rings.push_back(layer.ring(r));
  }
  for (Index e = 0; e < map.topology.edge_count(); ++e) {
    for (const Source source : map.sources[Edge{e}]) {
      const auto ring = rings[source.curve()];
      bool follows_ring = false;
      for (std::size_t i = 0; i < ring.size() && !follows_ring; ++i) {
        const XY next = ring[(i + 1) % ring.size()];
        follows_ring =
            is_near(map.coordinates[map.topology.left(Edge{e})], ring[i], next, half_ulp) &&
            is_near(map.coordinates[map.topology.right(Edge{e})], ring[i], next, half_ulp);
      }
      RC_ASSERT(follows_ring);
    }
  }
  for (const auto& [cover, area] : areas_of(map)) true_areas[cover] -= area;
  for (const auto& [cover, error] : true_areas)
    RC_ASSERT(cmp(abs(error), 2 * half_ulp * length) <= 0);
}

void is_repeatable(const Scene& scene, const RoundedArrangement& map) {
  for (const std::size_t slabs : {2U, 3U, 7U, 1000U}) {
    RC_ASSERT(identical(map, arrange_and_round(scene.layers, {}, {.slabs = slabs})));
  }
}

class Promises : public testing::TestWithParam<Kind> {};

TEST_P(Promises, HoldOnDegenerateInput) {
  EXPECT_TRUE(holds_for_scenes(GetParam(), [](const Scene& scene) {
    const Truth truth = cgal_overlay(scene.layers);
    is_exact(scene, truth);
    const RoundedArrangement map = arrange_and_round(scene.layers, {});
    is_valid_as_written(scene, map, GetParam());
    is_faithful(scene, map, truth.areas);
    is_repeatable(scene, map);
  }));
}

INSTANTIATE_TEST_SUITE_P(Plane, Promises,
                         testing::Values(Kind::lattice, Kind::jittered, Kind::near_vertical,
                                         Kind::crowded, Kind::pencil, Kind::huge, Kind::tiny,
                                         Kind::mixed));

/// The polygons of a map's features, as a layer again.
Shapes written_features(const RoundedArrangement& map) {
  const Lists<Index> faces = faces_by_feature(map);
  PolygonBuilder builder(map);
  Shapes layer;
  layer.oriented = true;
  for (Index f = 0; f < faces.size(); ++f) {
    std::string wkb;
    append_wkb(wkb, builder.build(faces[f]), GeometryType::multipolygon);
    add_wkb(layer, wkb);
  }
  return layer;
}

TEST(Grid, KeepsThePromisesAndChangesNothingTheSecondTime) {
  for (const double size : {0.1, 0.75, 2.0}) {
    EXPECT_TRUE(holds_for_scenes(Kind::jittered, [size](const Scene& scene) {
      const RoundedArrangement map = arrange_and_round(scene.layers, {.grid = size});
      is_valid_as_written(scene, map, Kind::jittered);
      for (const XY p : map.coordinates) RC_ASSERT((Grid(size).snap(p) == p));
      const SegmentList given = segments_of(scene.layers);
      for (const auto& [from, to] : edges_of(map)) {
        const XY middle{(from.x + to.x) / 2, (from.y + to.y) / 2};
        RC_ASSERT(std::ranges::any_of(given, [&](const auto& segment) {
          // Grid lines, and the middle, are themselves rounded to doubles.
          const auto& [a, b] = segment;
          return a != b ? is_near_line(middle, a, b, mpq_class(size) / 2 + 0x1p-48)
                        : Grid(size).snap(a) == middle;
        }));
      }
      RC_ASSERT(areas_of(arrange_and_round({written_features(map)}, {.grid = size})) ==
                areas_of(map));
    }));
  }
}

TEST(Validity, AgreesWithGeos) {
  EXPECT_TRUE(holds_for_scenes(Kind::lattice, [](const Scene& scene) {
    const RoundedArrangement map = arrange_and_round(scene.layers, {});
    Index number = 0;
    for (const Shapes& layer : scene.layers) {
      for (Index f = 0; f < layer.feature_count(); ++f, ++number) {
        RC_ASSERT(std::ranges::binary_search(map.invalid_features, number) ==
                  !invalidity(wkt(layer, f)).empty());
      }
    }
  }));
}

}  // namespace
}  // namespace acetate::test
