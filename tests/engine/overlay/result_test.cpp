// Grids, tolerances and the merging of slivers.

#include <gtest/gtest.h>
#include <rapidcheck/Assertions.h>

#include <random>
#include <set>

#include "acetate/detail/geometry/sphere/arcs.hpp"
#include "acetate/detail/overlay/faults.hpp"
#include "acetate/detail/overlay/geometry_builder.hpp"
#include "acetate/detail/overlay/width.hpp"
#include "acetate/detail/rounding/grid.hpp"
#include "acetate/engine/layers/wkb.hpp"
#include "support/geos.hpp"
#include "support/measures.hpp"
#include "support/s2.hpp"
#include "support/scenes.hpp"

namespace acetate::test {
namespace {

using namespace detail;

/// Writes the rows of a result as WKB, and reads them back as a layer.
Shapes written(const OverlayResult& result) {
  const Rows rows = result.select({}).front();
  Shapes layer;
  layer.oriented = true;
  for (const std::string& wkb : build_wkb(result, rows, 0, rows.size(), multiple_type, {}))
    add_wkb(layer, wkb);
  return layer;
}

/// No two edges cross, so neighbours share their borders; and in the plane GEOS finds each row
/// valid.
void is_a_coverage(const OverlayResult& result) {
  const RoundedArrangement& map = result.map;
  RC_ASSERT(find_fault(map.topology) == "");
  if (map.surface == Surface::sphere) {
    RC_ASSERT(!s2_finds_crossing(map));
    return;
  }
  RC_ASSERT(cgal_counts(edges_of(map)) == counts_of(map.topology));
  const Rows rows = result.select({}).front();
  GeometryBuilder builder(result);
  for (Index row = 0; row < rows.size(); ++row)
    RC_ASSERT(invalidity(wkt(builder.build(rows, row))) == "");
}

double distance_to_segment(XY p, XY a, XY b) {
  const XY d{b.x - a.x, b.y - a.y};
  const double t =
      a == b
          ? 0
          : std::clamp(((p.x - a.x) * d.x + (p.y - a.y) * d.y) / (d.x * d.x + d.y * d.y), 0.0, 1.0);
  return std::hypot(a.x + t * d.x - p.x, a.y + t * d.y - p.y);
}

/// The farthest that the ends and the middle of any segment of one list are from the other list.
double farthest(const SegmentList& from, const SegmentList& to) {
  double largest = 0;
  for (const auto& [a, b] : from) {
    for (const XY p : {a, b, XY{(a.x + b.x) / 2, (a.y + b.y) / 2}}) {
      double least = HUGE_VAL;
      for (const auto& [c, d] : to) least = std::min(least, distance_to_segment(p, c, d));
      largest = std::max(largest, least);
    }
  }
  return largest;
}

TEST(Tolerance, GivesACoverageAndMovesNothingTwiceAsFar) {
  for (const double tolerance : {0.05, 0.4, 1.3}) {
    EXPECT_TRUE(holds_for_scenes(Kind::jittered, [tolerance](const Scene& scene) {
      const OverlayResult result(scene.layers, {.map = {.tolerance = tolerance}}, {});
      is_a_coverage(result);
      SegmentList after = edges_of(result.map);
      for (const XY p : result.map.coordinates) after.emplace_back(p, p);
      const SegmentList before = segments_of(scene.layers);
      const double moved = std::max(farthest(before, after), farthest(after, before));
      RC_ASSERT(moved <= result.map.largest_move + 0x1p-46);  // Crossings are rounded.
      RC_ASSERT(result.map.largest_move < 2 * tolerance);
    }));
  }
}

TEST(Snapping, GivesACoverageOnTheSphere) {
  for (const Kind kind : {Kind::graticule, Kind::polar, Kind::antimeridian}) {
    EXPECT_TRUE(holds_for_scenes(kind, [](const Scene& scene) {
      const OverlayResult joined(scene.layers,
                                 {.map = {.surface = Surface::sphere, .tolerance = 0.02}}, {});
      is_a_coverage(joined);
      RC_ASSERT(joined.map.largest_move < 0.04);
      for (const double size : {0.7, 5.0}) {
        const OverlayOptions options{.map = {.surface = Surface::sphere, .grid = size},
                                     .mode = RowMode::faces};
        const OverlayResult snapped(scene.layers, options, {});
        is_a_coverage(snapped);
        RC_ASSERT(snapped.map.largest_move <= std::sqrt(2) * size * radians_per_degree);
        const std::set<XY> vertices(snapped.map.coordinates.begin(), snapped.map.coordinates.end());
        for (const XY p : vertices) RC_ASSERT((Grid(size, Surface::sphere).snap(p) == p));
        const OverlayResult again({written(snapped)}, options, {});
        RC_ASSERT(again.map.largest_move == 0);
      }
    }));
  }
}

/// Bent quadrilaterals that tile a square. Each corner is moved anew for each that has it.
Shapes quilt(double jitter, XY corner = {0, 0}) {
  std::mt19937 random(1);
  std::uniform_real_distribution<double> noise(-jitter, jitter);
  Shapes shapes;
  for (int cell = 0; cell < 64; ++cell) {
    std::vector<XY> ring;
    for (const auto& [i, j] : {std::pair(0, 0), {1, 0}, {1, 1}, {0, 1}}) {
      const int column = cell % 8 + i;
      const int row = cell / 8 + j;
      ring.push_back({corner.x + column + 0.2 * std::sin(3.0 * row + column) + noise(random),
                      corner.y + row + 0.2 * std::cos(5.0 * column + row) + noise(random)});
    }
    shapes.add_feature();
    shapes.add_ring(ring);
  }
  return shapes;
}

TEST(Tolerance, GivesBackTheOriginalOfAJitteredCopy) {
  const Ellipsoid earth{6378137, 1 / 298.257223563, radians_per_degree};
  for (const auto& [options, corner] :
       {std::pair(ArrangementOptions{.tolerance = 0.05}, XY{0, 0}),
        {{.tolerance = 5000, .ellipsoid = earth}, {10, 55}},
        {{.surface = Surface::sphere, .tolerance = 5000, .ellipsoid = earth}, {176.5, 55}}}) {
    const RoundedArrangement original =
        arrange_and_round({quilt(0, corner), quilt(0, corner)}, {.surface = options.surface});
    const RoundedArrangement joined =
        arrange_and_round({quilt(0, corner), quilt(0.02, corner)}, options);
    EXPECT_TRUE(identical(joined, original));
  }
}

TEST(Tolerance, BringsAVertexToAnEarlierLayersEdge) {
  const RoundedArrangement map =
      arrange_and_round({layer({"POLYGON ((0 0, 9 0, 9 9, 0 9, 0 0))"}),
                         layer({"POLYGON ((2 -0.1, 3 -5, 7 0.1, 4 -0.2, 2 -0.1))"})},
                        {.tolerance = 0.25});
  EXPECT_EQ(std::vector(map.coordinates.begin(), map.coordinates.end()),
            (std::vector<XY>{{0, 0}, {0, 9}, {2, 0}, {3, -5}, {4, 0}, {7, 0}, {9, 0}, {9, 9}}));
}

void merges_soundly(const Scene& scene, const OverlayOptions& options) {
  OverlayOptions plain = options;
  plain.slivers = {};
  const OverlayResult before(scene.layers, plain, {});
  const OverlayResult after(scene.layers, options, {});
  is_a_coverage(after);
  const auto named = [&](const OverlayResult& result, Index f) {
    return named_features(options.operation, result.map.covers[Face{f}], result.map.features);
  };
  for (Index f = 0; f < before.map.topology.face_count(); ++f)
    RC_ASSERT(named(before, f).empty() == named(after, f).empty());

  const auto accounts = [](const OverlayResult& result) {
    std::map<Index, double> areas;
    std::set<Index> features;
    std::vector<HistoryEntry> links;
    const Rows rows = result.select({}).front();
    for (Index row = 0; row < rows.size(); ++row) {
      result.find_history(rows, row, links);
      for (const HistoryEntry& link : links) areas[link.feature] += link.area;
      features.insert(rows.sources[row].begin(), rows.sources[row].end());
    }
    return std::pair(areas, features);
  };
  auto [areas, features] = accounts(after);
  const auto [true_areas, true_features] = accounts(before);
  RC_ASSERT(features == true_features);
  for (const auto& [feature, area] : true_areas)
    RC_ASSERT(std::abs(areas[feature] - area) <= 1e-12 * area);
}

TEST(Merging, KeepsTheGroundTheFeaturesAndTheirTotals) {
  for (const Operation operation : {Operation::union_, Operation::identity}) {
    for (const SliverRules rules : {SliverRules{.min_area = 0.8}, {.min_width = 0.6}}) {
      EXPECT_TRUE(holds_for_scenes(Kind::jittered, [&](const Scene& scene) {
        merges_soundly(scene, {.operation = operation, .mode = RowMode::faces, .slivers = rules});
      }));
    }
  }
  EXPECT_TRUE(holds_for_scenes(Kind::graticule, [&](const Scene& scene) {
    merges_soundly(scene,
                   {.map = {Surface::sphere}, .mode = RowMode::faces, .slivers = {0.2, 0.1}});
  }));
}

TEST(Cleaning, LeavesNothingForTheCheck) {
  EXPECT_TRUE(holds_for_scenes(Kind::jittered, [](const Scene& scene) {
    const OverlayResult cleaned({scene.layers[0]}, {.slivers = {.clean = true}}, {});
    RC_ASSERT(find_faults(OverlayResult({written(cleaned)}, {}, {})).kinds.empty());
  }));
}

TEST(Width, IsThatOfTheLargestDiscThatFits) {
  const auto holds = [](std::vector<XY> ring, double diameter) {
    std::vector<Side> sides;
    for (std::size_t i = 0; i < ring.size(); ++i)
      sides.push_back({ring[i], ring[(i + 1) % ring.size()]});
    return holds_disc(sides, diameter);
  };
  for (const auto& [ring, width] : std::vector<std::pair<std::vector<XY>, double>>{
           {{{0, 0}, {4, 0}, {0, 3}}, 2},
           {{{0, 0}, {40, 0}, {100, 0}, {100, 1}, {0, 1}}, 1},
           {{{0, 0}, {999, 0}, {999, 1e-6}, {5, 1e-6}, {5, 5}, {0, 5}}, 5}}) {
    EXPECT_TRUE(holds(ring, 0.99 * width));
    EXPECT_FALSE(holds(ring, 1.01 * width));
  }
}

}  // namespace
}  // namespace acetate::test
