#include "acetate/engine/sets/point_set.hpp"

#include <gtest/gtest.h>

#include <random>

#include "support/truth.hpp"

namespace acetate::test {
namespace {

class SetDice {
 public:
  unsigned roll(unsigned sides) { return static_cast<unsigned>(random_() % sides); }
  XY point() { return {1.0 * roll(5), 1.0 * roll(5)}; }

  std::pair<XY, XY> two_points() {
    const std::pair both{point(), point()};
    return both.first != both.second ? both : two_points();
  }

  PointSet set(int depth = 2) {
    const auto [a, b] = two_points();
    switch (depth == 0 ? roll(5) : 5 + roll(5)) {
      case 0: return PointSet::half_plane(a, b);
      case 1: return PointSet::polygon({a, b, point()});
      case 2: return PointSet(Path{a, b});
      case 3: return PointSet(Path{a});
      case 4: return PointSet(Path::ray(a, b));
      case 5: return ~set(depth - 1);
      case 6: return set(depth - 1).interior();
      default: {
        const PointSet first = set(depth - 1);
        return roll(2) == 0 ? first | set(depth - 1) : first ^ set(depth - 1);
      }
    }
  }

 private:
  std::mt19937 random_{1};
};

Counts cell_counts(const PointSet& set) {
  const auto& map = set.arrangement();
  return {map.vertex_count(), map.edge_count(), map.face_count()};
}

TEST(PointSet, ObeysTheLawsOfSets) {
  SetDice dice;
  for (int trial = 0; trial < 100; ++trial) {
    const PointSet a = dice.set();
    const PointSet b = dice.set();
    const PointSet c = dice.set(1);
    ASSERT_EQ((a ^ b).arrangement().find_fault(), "");
    EXPECT_TRUE(~(a | b) == (~a & ~b));
    EXPECT_TRUE((a & (b | c)) == ((a & b) | (a & c)));
    EXPECT_EQ(cell_counts((a ^ b) ^ b), cell_counts(a));
    EXPECT_TRUE(a.interior().is_subset_of(a) && a.is_subset_of(a.closure()));
    EXPECT_TRUE((a | b).closure() == (a.closure() | b.closure()));
    EXPECT_TRUE(a.boundary() == (~a).boundary() && a.boundary().interior().empty());
    EXPECT_TRUE(a.regularised().regularised() == a.regularised());
    const PointSet less = a - b;
    for (int probe = 0; probe < 20; ++probe) {
      const XY p{dice.roll(9) / 2.0, dice.roll(9) / 2.0};
      EXPECT_EQ(less.contains(p), a.contains(p) && !b.contains(p));
    }
  }
}

TEST(PointSet, IsAsSimpleAsCgalsNefPolyhedron) {
  SetDice dice;
  for (int trial = 0; trial < 150; ++trial) {
    std::vector<SetStep> steps;
    PointSet set;
    for (int step = 0; step < 6; ++step) {
      const auto [from, to] = dice.two_points();
      const SetStep& next =
          steps.emplace_back(SetStep{from, to, dice.roll(2) == 0, "|&-^^"[dice.roll(5)]});
      const PointSet half = next.is_closed ? PointSet::half_plane(from, to)
                                           : PointSet::half_plane(from, to).interior();
      set = next.operation == '|'   ? set | half
            : next.operation == '&' ? set & half
            : next.operation == '-' ? set - half
                                    : set ^ half;
    }
    EXPECT_EQ(cell_counts(set), cgal_nef_counts(steps)) << "trial " << trial;
  }
}

TEST(PointSet, KeepsOpenAndClosedBordersApart) {
  const PointSet square = PointSet::polygon({{0, 0}, {2, 0}, {2, 2}, {0, 2}});
  const PointSet right = PointSet::half_plane({2, 1}, {2, 0});
  EXPECT_TRUE((square & right) == PointSet(Path{{2, 0}, {2, 2}}));
  EXPECT_TRUE((square & right.interior()).empty());
  EXPECT_FALSE(square == square.interior());
  EXPECT_FALSE((square - right).contains({2, 1}));
  EXPECT_TRUE((square - right).contains({0, 1}));
}

}  // namespace
}  // namespace acetate::test
