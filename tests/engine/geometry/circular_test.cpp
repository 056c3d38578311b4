#include <gtest/gtest.h>

#include <numbers>
#include <random>

#include "acetate/detail/overlay/geometry_builder.hpp"
#include "acetate/engine/acetate.hpp"
#include "support/measures.hpp"

namespace acetate::test {
namespace {

using namespace detail;

/// On a small lattice, where circles touch, coincide and meet several at a point.
std::vector<Path> lattice_arcs(std::mt19937& random, double scale) {
  const auto point = [&] {
    return XY{scale * static_cast<double>(random() % 5), scale * static_cast<double>(random() % 5)};
  };
  std::vector<Path> paths;
  while (paths.size() < 7) {
    const std::array p = {point(), point(), point()};
    if (orientation(p[0], p[1], p[2]) == Sign::zero) continue;
    const auto kind = random() % 3;
    paths.push_back(kind == 0   ? Path{p[0], p[1]}
                    : kind == 1 ? Path::circle(p[0], p[1])
                                : Path::arc(p[0], p[1], p[2]));
  }
  return paths;
}

TEST(Circular, HasCgalsCountsForAnyNumberOfSlabs) {
  std::mt19937 random(1);
  for (int trial = 0; trial < 120; ++trial) {
    const std::vector<Path> paths = lattice_arcs(random, trial % 3 == 0 ? 0.1 : 1);
    const Counts truth = cgal_arc_counts(paths);
    for (const std::size_t slabs : {1U, 1000U}) {
      const Arrangement<Circular> map(paths, {.slabs = slabs});
      ASSERT_EQ(counts_of(map.subdivision().topology), truth)
          << "trial " << trial << ", slabs " << slabs;
      if (slabs == 1) {
        ASSERT_EQ(map.find_fault(), "");
      }
    }
  }
}

TEST(Circular, CanBeEditedAndOverlaid) {
  Arrangement<Circular, int> rings;
  const CurveId outer = rings.insert(Path::circle({-2, 0}, {2, 0}));
  rings.insert(Path::circle({0, 0}, {2, 0}));
  EXPECT_EQ(counts_of(rings.subdivision().topology), (Counts{3, 4, 3}));
  rings[std::get<Face>(locate_all(rings, std::array{XY{1, 0}})[0])] = 5;
  rings.remove_curve(outer);
  const auto doubled = overlay(rings, rings, std::plus());
  EXPECT_EQ(doubled[Face{1}], 10);
  EXPECT_THROW(Arrangement<Plane>().insert(Path::circle({0, 0}, {1, 0})), Error);
}

Shapes disc(XY centre, double radius) {
  Shapes shapes;
  shapes.add_feature();
  const std::array<XY, 3> ring = {
      {{centre.x + radius, 0}, {centre.x - radius, 0}, {centre.x + radius, 0}}};
  shapes.add_ring({ring, std::array{1U}}, Role::shell);
  return shapes;
}

TEST(Circular, GivesTheAreaOfALensAndGivesItAgainAsWritten) {
  for (const double d : {0.75, 1.5, 2.5, 3.25}) {
    const double r = 2;
    const double s = 1.5;
    const double lens = r * r * std::acos((d * d + r * r - s * s) / (2 * d * r)) +
                        s * s * std::acos((d * d + s * s - r * r) / (2 * d * s)) -
                        std::sqrt((r + s - d) * (d + r - s) * (d - r + s) * (d + r + s)) / 2;
    const OverlayResult result({disc({0, 0}, -r), disc({d, 0}, s)},
                               {.operation = Operation::intersection}, {});
    const Rows rows = result.select({}).front();
    EXPECT_NEAR(result.size(rows, 0), lens, 1e-12 * lens);
    EXPECT_NEAR(result.areas.of_feature[0], std::numbers::pi * r * r, 1e-13);
    Shapes written;
    add_wkb(written, build_wkb(result, rows, 0, 1, multiple_type, {})[0]);
    EXPECT_EQ(written.point_count(), 4U);
    EXPECT_NEAR(OverlayResult({written}, {}, {}).areas.of_feature[0], lens, 1e-12 * lens);
  }
}

}  // namespace
}  // namespace acetate::test
