#pragma once

// The tests that every model of `Geometry` must pass. They use only the public interface.
//
// To run them on a model, specialise `worked_examples` and instantiate `ModelSuite`. A model with
// an `Input` of its own also provides `random_input(dice)`, and makes a segment of `Input{from,
// to}`.

#include <algorithm>
#include <map>
#include <set>
#include <sstream>

#include "support/paths.hpp"

namespace acetate::test {

/// Curves whose arrangement is known in closed form.
template <class G>
struct Example {
  const char* name;
  std::vector<InputOf<G>> curves;
  Counts counts;
  std::size_t meetings;  ///< The number of points that are on two curves or more.
};

template <class G>
std::vector<Example<G>> worked_examples();

template <class G>
class ModelSuite : public testing::Test {
 protected:
  using Map = Arrangement<G, int>;
  using Inputs = std::vector<InputOf<G>>;

  /// Checks a property on seeded random input, up to its first failure.
  static void for_seeds(unsigned count, auto property) {
    for (unsigned seed = 0; seed < count && !HasFailure(); ++seed) {
      SCOPED_TRACE("seed " + std::to_string(seed));
      Dice<G> dice(seed);
      property(dice);
    }
  }

  static Map one_by_one(const Inputs& curves) {
    Map map;
    for (const auto& curve : curves) map.insert(curve);
    return map;
  }

  /// V - E + F = 1 + C, where the vertex at infinity counts as a vertex.
  static bool obeys_euler(const Map& map) {
    std::map<Vertex, Vertex> parent;
    const auto root = [&](Vertex v) {
      while (parent.try_emplace(v, v).first->second != v) v = parent[v];
      return v;
    };
    for (const Vertex v : map.vertices()) root(v);
    for (const Halfedge h : map.halfedges()) parent[root(map.origin(h))] = root(map.target(h));
    std::size_t components = 0;
    for (const auto& [v, above] : parent) components += v == above ? 1 : 0;
    return parent.size() + map.face_count() == map.edge_count() + 1 + components;
  }

  /// Checks that both are sound, and that each curve has as many edges, the same way round, in
  /// both.
  static void expect_alike(const Map& a, const Map& b) {
    ASSERT_EQ(a.find_fault(), "");
    ASSERT_EQ(b.find_fault(), "");
    ASSERT_EQ(counts_of(a), counts_of(b));
    const auto history = [](const Map& map) {
      std::multiset<std::vector<Source>> lists;
      for (const Edge e : map.edges()) lists.emplace(map.sources(e).begin(), map.sources(e).end());
      return lists;
    };
    EXPECT_TRUE(history(a) == history(b));
    EXPECT_TRUE(obeys_euler(a));
  }

  static void number_faces(Map& map) {
    for (const Face f : map.faces()) map[f] = static_cast<int>(index(f));
  }

  static std::vector<XY> queries(Dice<G>& dice) {
    std::vector<XY> points(8);
    for (XY& p : points) p = dice.point(2);
    return points;
  }
};

TYPED_TEST_SUITE_P(ModelSuite);

TYPED_TEST_P(ModelSuite, HasTheCountsOfClosedForms) {
  for (auto [name, curves, counts, meetings] : worked_examples<TypeParam>()) {
    SCOPED_TRACE(name);
    EXPECT_EQ(counts_of(typename TestFixture::Map(curves)), counts);
    EXPECT_EQ(find_meetings<TypeParam>(curves).size(), meetings);
    EXPECT_EQ(counts_of(this->one_by_one(curves)), counts);
    std::ranges::reverse(curves);
    EXPECT_EQ(counts_of(this->one_by_one(curves)), counts);
  }
}

TYPED_TEST_P(ModelSuite, InsertingOneByOneEqualsOneSweep) {
  this->for_seeds(60, [&](Dice<TypeParam>& dice) {
    const auto curves = dice.paths(7);
    const Context context{.slabs = static_cast<std::size_t>(dice.between(1, 9))};
    this->expect_alike(this->one_by_one(curves), typename TestFixture::Map(curves, context));
  });
}

TYPED_TEST_P(ModelSuite, AZoneIsWhatTheCurveLiesOnInAnOverlay) {
  this->for_seeds(60, [&](Dice<TypeParam>& dice) {
    const typename TestFixture::Map map(dice.paths(5));
    const typename TestFixture::Inputs curve = {dice.path()};
    const auto under_curve = []<class B>(auto in_map, B) {
      return std::is_same_v<B, Face> ? std::nullopt : std::optional<Location>(in_map);
    };
    const auto both = overlay(map, typename TestFixture::Map(curve),
                              Merges{under_curve, under_curve, under_curve});
    std::set<std::optional<Location>> expected;
    for (const Edge e : both.edges()) expected.insert(both[e]);
    for (const Vertex v : both.vertices()) expected.insert(both[v]);
    expected.erase(std::nullopt);
    const std::vector<Location> found = zone(map, curve[0], walk_locator(map).get());
    EXPECT_TRUE(std::set<std::optional<Location>>(found.begin(), found.end()) == expected);
    const auto is_face = [](Location where) { return std::holds_alternative<Face>(where); };
    EXPECT_EQ(meets(map, curve[0]), !std::ranges::all_of(found, is_face));
  });
}

TYPED_TEST_P(ModelSuite, AllLocatorsAgreeWithTheSweepUnderEdits) {
  this->for_seeds(20, [&](Dice<TypeParam>& dice) {
    typename TestFixture::Map map(dice.paths(4));
    for (std::size_t step = 0; step < 6; ++step) {
      const std::array locators = {walk_locator(map), landmark_locator(map),
                                   trapezoid_locator(map)};
      if (step % 2 == 0) dice.edit(map, locators.at(step % 3).get());
      const std::vector<XY> points = this->queries(dice);
      const std::vector<Location> swept = locate_all(map, points);
      for (std::size_t i = 0; i < points.size(); ++i) {
        for (const auto& locator : locators) ASSERT_EQ(locator->locate(points[i]), swept[i]);
        if (TypeParam::border(TypeParam::point(points[i])) != Border::none) continue;
        const auto direction = i % 2 == 0 ? Locator::Direction::up : Locator::Direction::down;
        const Location hit = shoot_by_zone(map, points[i], direction);
        for (const auto& locator : locators) ASSERT_EQ(locator->shoot(points[i], direction), hit);
      }
    }
  });
}

TYPED_TEST_P(ModelSuite, RemovingCurvesLeavesTheFacesOfTheRest) {
  this->for_seeds(30, [&](Dice<TypeParam>& dice) {
    const auto curves = dice.paths(5);
    typename TestFixture::Map map(curves);
    for (std::uint32_t c = 0; c < curves.size(); ++c) {
      map.remove_curve(CurveId{c});
      ASSERT_EQ(map.find_fault(), "");
      ASSERT_EQ(map.face_count(),
                typename TestFixture::Map(std::span(curves).subspan(c + 1)).face_count());
    }
    EXPECT_EQ(map.edge_count(), 0U);
  });
}

TYPED_TEST_P(ModelSuite, AnOverlayIsTheArrangementOfBothWithTheirFaces) {
  this->for_seeds(30, [&](Dice<TypeParam>& dice) {
    auto curves = dice.paths(3);
    const auto more = dice.paths(3);
    std::array maps = {this->one_by_one(curves), this->one_by_one(more)};
    for (auto& map : maps) this->number_faces(map);
    const auto both = overlay(maps[0], maps[1], [](int a, int b) { return 1000 * a + b; });
    curves.insert(curves.end(), more.begin(), more.end());
    this->expect_alike(both, typename TestFixture::Map(curves));
    for (const XY p : this->queries(dice)) {
      const Location where = walk_locator(both)->locate(p);
      if (!std::holds_alternative<Face>(where)) continue;
      const auto value = [&](const auto& map) {
        return map[std::get<Face>(walk_locator(map)->locate(p))];
      };
      EXPECT_EQ(value(both), 1000 * value(maps[0]) + value(maps[1]));
    }
  });
}

TYPED_TEST_P(ModelSuite, RandomEditsStaySoundAndSurviveSaving) {
  this->for_seeds(30, [&](Dice<TypeParam>& dice) {
    typename TestFixture::Map map;
    for (int step = 0; step < 12; ++step) {
      dice.edit(map);
      ASSERT_EQ(map.find_fault(), "") << "step " << step;
    }
    this->number_faces(map);
    std::stringstream file;
    save(map, file);
    auto loaded = load<typename TestFixture::Map>(file);
    for (const Halfedge h : map.halfedges()) {
      ASSERT_EQ(loaded.next(h), map.next(h));
      ASSERT_EQ(loaded[loaded.face(h)], map[map.face(h)]);
    }
    for (const Vertex v : map.vertices()) {
      if (TypeParam::border(map.point(v)) != Border::none) continue;
      ASSERT_EQ(TypeParam::compare(loaded.point(v), map.point(v)), Sign::zero);
    }
    std::stringstream again;
    save(loaded, again);
    ASSERT_EQ(again.str(), file.str());
    const auto curve = dice.path();
    map.insert(curve);
    loaded.insert(curve);
    this->expect_alike(loaded, map);
  });
}

REGISTER_TYPED_TEST_SUITE_P(ModelSuite, HasTheCountsOfClosedForms, InsertingOneByOneEqualsOneSweep,
                            AZoneIsWhatTheCurveLiesOnInAnOverlay,
                            AllLocatorsAgreeWithTheSweepUnderEdits,
                            RemovingCurvesLeavesTheFacesOfTheRest,
                            AnOverlayIsTheArrangementOfBothWithTheirFaces,
                            RandomEditsStaySoundAndSurviveSaving);

}  // namespace acetate::test
