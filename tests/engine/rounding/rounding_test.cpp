#include <gtest/gtest.h>

#include <numbers>

#include "acetate/detail/overlay/rows.hpp"
#include "acetate/detail/shapes/areas.hpp"
#include "support/geos.hpp"
#include "support/measures.hpp"

namespace acetate::test {
namespace {

using namespace detail;

std::string first_row(const RoundedArrangement& map) {
  const Rows rows = select_rows(map.topology, map.covers, map.features, Operation::union_,
                                RowMode::combinations, {});
  return wkt(PolygonBuilder(map).build(rows.cells[0]));
}

TEST(Rounding, NeverCarriesAnEdgeOverAVertex) {
  // Doubles are the integers here. The long edge crosses x = 9 at y = 0.45, which rounds to 0 and
  // would take the edge from just above the vertex (21, 1) to just below it.
  const auto at = [](double x, double y) { return XY{0x1p52 + x, 0x1p52 + y}; };
  Shapes shapes;
  for (const auto& ring :
       {std::vector{at(0, 0), at(40, 2), at(0, 9)}, std::vector{at(9, 0), at(9, 5), at(8, 5)},
        std::vector{at(21, 1), at(21, 0), at(25, 0)}}) {
    shapes.add_feature();
    shapes.add_ring(ring);
  }
  const RoundedArrangement map = arrange_and_round({shapes}, {});
  EXPECT_EQ(cgal_counts(edges_of(map)), counts_of(map.topology));
  EXPECT_FALSE(areas_of(map).contains({0, 2}));
  const Vertex pushed{
      static_cast<Index>(std::ranges::find(map.coordinates, at(21, 1)) - map.coordinates.begin())};
  EXPECT_EQ(map.topology.degree(pushed), 4U);
}

TEST(PolygonBuilder, MakesAHoleOfAShellThatTouchesItself) {
  const RoundedArrangement map =
      arrange_and_round({layer({"POLYGON ((0 0, 3 0, 2 2, 4 2, 3 0, 6 0, 6 4, 0 4, 0 0))"})}, {});
  EXPECT_EQ(first_row(map),
            "MULTIPOLYGON (((0 0, 3 0, 6 0, 6 4, 0 4, 0 0), (3 0, 2 2, 4 2, 3 0)))");
}

TEST(PolygonBuilder, MakesTwoPolygonsWhereAHoleCutsTheInterior) {
  const RoundedArrangement map =
      arrange_and_round({layer({"POLYGON ((0 0, 4 0, 4 4, 0 4, 0 0), (0 2, 2 1, 4 2, 0 2))"})}, {});
  EXPECT_EQ(first_row(map),
            "MULTIPOLYGON (((0 0, 4 0, 4 2, 2 1, 0 2, 0 0)), ((0 2, 4 2, 4 4, 0 4, 0 2)))");
}

TEST(Areas, KeepTheDigitsOfSmallFacesFarFromTheOrigin) {
  const RoundedArrangement map =
      arrange_and_round({layer({"POLYGON ((5000000 6000000, 5000000.001 6000000.002, "
                                "5000000 6000000.003, 5000000 6000000))"})},
                        {});
  const double truth = areas_of(map).at({0}).get_d();
  EXPECT_NEAR(measure(map).of_feature[0], truth, 1e-15 * truth);
}

TEST(Areas, OfTheWholeGraticuleAreTheEllipsoids) {
  const Ellipsoid wgs84{6378137, 1 / 298.257223563, std::numbers::pi / 180};
  const RoundedArrangement map =
      arrange_and_round({layer({"POLYGON ((-180 -90, 180 -90, 180 90, -180 -90))",
                                "POLYGON ((-180 -90, 180 90, -180 90, -180 -90))"})},
                        {.ellipsoid = wgs84});
  const double e = std::sqrt(wgs84.flattening * (2 - wgs84.flattening));
  const double half =
      std::numbers::pi * wgs84.radius * wgs84.radius * (1 + (1 - e * e) * std::atanh(e) / e);
  for (const double area : measure(map).of_feature) EXPECT_NEAR(area, half, 1e-14 * half);
}

}  // namespace
}  // namespace acetate::test
