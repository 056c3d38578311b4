#include <gtest/gtest.h>
#include <rapidcheck/Assertions.h>

#include <random>

#include "acetate/detail/overlay/geometry_builder.hpp"
#include "acetate/engine/layers/wkb.hpp"
#include "acetate/engine/sets/point_set.hpp"
#include "support/scenes.hpp"

namespace acetate::test {
namespace {

using namespace detail;

/// The rings of a layer as open lines, or their vertices as points.
Shapes with_dimension(const Shapes& layer, int dimension) {
  if (dimension == 2) return layer;
  Shapes lower;
  for (Index r = 0; r < layer.ring_count(); ++r) {
    lower.add_feature();
    const std::span<const XY> ring = layer.ring(r);
    if (dimension == 1 && std::ranges::count(ring, ring[0]) < std::ssize(ring))
      lower.add_path({ring});
    for (std::size_t i = 0; dimension == 0 && i < ring.size(); ++i)
      lower.add_path({ring.subspan(i, 1)});
  }
  return lower;
}

double length_of(const Paths& paths, const Ruler& ruler) {
  double length = 0;
  for (Index path = 0; path < paths.size(); ++path) {
    for (std::size_t i = 1; i < paths[path].size(); ++i)
      length += ruler.length(paths[path][i - 1], paths[path][i]);
  }
  return length;
}

Shapes all_written(const OverlayResult& result) {
  Shapes layer;
  for (const Rows& rows : result.select({})) {
    for (const std::string& wkb : build_wkb(result, rows, 0, rows.size(), multiple_type, {}))
      add_wkb(layer, wkb);
  }
  return layer;
}

TEST(Lines, AreCutIntoPiecesThatAddUp) {
  for (const Kind kind : {Kind::lattice, Kind::jittered, Kind::pencil, Kind::graticule}) {
    EXPECT_TRUE(holds_for_scenes(kind, [kind](const Scene& scene) {
      Shapes line = with_dimension(scene.layers.front(), 1);
      Paths first;
      if (line.paths().size() == 0) return;
      first.add({line.paths()[0]});
      first.features = {0};
      line.set_paths(first);
      const ArrangementOptions surface{is_spherical(kind) ? Surface::sphere : Surface::plane};
      const OverlayResult result({line, scene.layers.back()},
                                 {surface, Operation::identity, RowMode::faces}, {});
      const Ruler ruler = result.map.ruler();
      const double whole = length_of(first, ruler);
      RC_ASSERT(std::abs(length_of(all_written(result).paths(), ruler) - whole) <=
                1e-9 * whole + 0x1p-48);
      double shares = 0;
      const Rows rows = result.select({}).front();
      for (Index row = 0; row < rows.size(); ++row) shares += result.share(rows, row, 0);
      RC_ASSERT(rows.size() == 0 || std::abs(shares - 1) < 1e-12);
    }));
  }
}

/// With edges only along the axes and diagonals, doubles hold every crossing.
Shapes octilinear(const Shapes& layer) {
  Shapes steps;
  for (Index r = 0; r < layer.ring_count(); ++r) {
    std::vector<XY> ring;
    for (std::size_t i = 0; i < layer.ring(r).size(); ++i) {
      const XY from = layer.ring(r)[i];
      const XY to = layer.ring(r)[(i + 1) % layer.ring(r).size()];
      ring.push_back(from);
      if (std::abs(to.x - from.x) != std::abs(to.y - from.y)) ring.push_back({to.x, from.y});
    }
    steps.add_feature();
    steps.add_ring(ring);
  }
  return steps;
}

TEST(MixedOverlay, IsTheClosureOfThePointSet) {
  EXPECT_TRUE(holds_for_scenes(Kind::lattice, [](const Scene& scene) {
    const auto dimensions = static_cast<int>(scene.layers.front().point_count() % 9);
    const std::vector layers = {with_dimension(octilinear(scene.layers.front()), dimensions / 3),
                                with_dimension(octilinear(scene.layers.back()), dimensions % 3)};
    const PointSet a(layers[0]);
    const PointSet b(layers[1]);
    for (const auto& [operation, truth] : {std::pair(Operation::union_, a | b),
                                           {Operation::intersection, a & b},
                                           {Operation::clip, a & b},
                                           {Operation::difference, a - b},
                                           {Operation::symdiff, a ^ b}}) {
      for (const RowMode mode : {RowMode::combinations, RowMode::faces}) {
        const OverlayResult result(layers, {.operation = operation, .mode = mode, .contacts = true},
                                   {});
        RC_ASSERT((PointSet(all_written(result)) == truth.closure()));
      }
    }
  }));
}

TEST(Lines, AreTheSameIfIsolatedSegmentsAreNotSwept) {
  std::mt19937 random(1);
  std::uniform_real_distribution<double> unit(-1, 1);
  std::vector<Shapes> layers(3);
  for (std::size_t i = 0; i < 90; ++i) {
    std::vector<XY> walk = {{40 * unit(random), 40 * unit(random)}};
    const double stride = i % 3 == 1 ? 20 : 0.5;
    while (walk.size() < (i % 3 == 1 ? 3U : 240U))
      walk.push_back(
          {walk.back().x + stride * unit(random), walk.back().y + stride * unit(random)});
    layers[i % 3].add_feature();
    i % 3 == 1 ? layers[1].add_ring(walk) : layers[i % 3].add_path({walk});
  }
  const OverlayResult quick(layers, {.operation = Operation::identity}, {});
  const OverlayResult full(layers, {.operation = Operation::identity, .contacts = true}, {});
  EXPECT_LT(quick.map.exact.edges, full.map.exact.edges / 2);
  const Rows rows = quick.select({}).front();
  const Rows all = full.select({}).front();
  ASSERT_EQ(build_wkb(quick, rows, 0, rows.size(), multiple_type, {}),
            build_wkb(full, all, 0, all.size(), multiple_type, {}));
  for (Index row = 0; row < rows.size(); ++row)
    EXPECT_NEAR(quick.share(rows, row, rows.sources[row][0]),
                full.share(all, row, all.sources[row][0]), 1e-13);
}

}  // namespace
}  // namespace acetate::test
