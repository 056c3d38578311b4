#include <gmock/gmock.h>

#include <fstream>
#include <map>
#include <set>

#include "support/geos.hpp"
#include "support/paths.hpp"

namespace acetate::test {
namespace {

using testing::ElementsAre;

template <class G>
class Editing : public testing::Test {};
TYPED_TEST_SUITE(Editing, Models);

/// Knows which elements exist from events alone.
struct Ledger : Observer {
  using Observer::Observer;
  void after_create_vertex(Vertex v) override { EXPECT_TRUE(vertices.insert(v).second); }
  void after_remove_vertex(Vertex v) override { EXPECT_EQ(vertices.erase(v), 1U); }
  void after_create_edge(Edge e) override { EXPECT_TRUE(edges.insert(e).second); }
  void after_split_edge(Edge /*kept*/, Edge e) override { after_create_edge(e); }
  void after_remove_edge(Edge e) override { EXPECT_EQ(edges.erase(e), 1U); }
  void before_merge_edges(Edge /*kept*/, Edge e) override { after_remove_edge(e); }
  void after_split_face(Face /*kept*/, Face f) override { EXPECT_TRUE(faces.insert(f).second); }
  void before_merge_faces(Face /*kept*/, Face f) override { EXPECT_EQ(faces.erase(f), 1U); }

  std::set<Vertex> vertices;
  std::set<Edge> edges;
  std::set<Face> faces = {Face{0}};
};

auto as_set(const auto& range) { return std::set(range.begin(), range.end()); }

TYPED_TEST(Editing, RandomEditsKeepTheStructureSoundAndObserversInformed) {
  for (unsigned seed = 0; seed < 150; ++seed) {
    Dice<TypeParam> dice(seed);
    Arrangement<TypeParam> map;
    const Ledger ledger(map);
    for (int step = 0; step < 25; ++step) {
      dice.edit(map);
      ASSERT_EQ(map.find_fault(), "") << "seed " << seed << ", step " << step;
      ASSERT_EQ(ledger.vertices, as_set(detail::live<Vertex>(map.subdivision().topology)));
      ASSERT_EQ(ledger.edges, as_set(map.edges()));
      ASSERT_EQ(ledger.faces, as_set(map.faces()));
    }
  }
}

TYPED_TEST(Editing, AnyOrderOfInsertionsAndRemovalsEqualsOneSweepAndCgal) {
  for (unsigned seed = 0; seed < 100; ++seed) {
    SCOPED_TRACE(seed);
    Dice<TypeParam> dice(seed);
    std::vector<Path> paths = dice.paths(8);
    Arrangement<TypeParam> map;
    for (const Path& path : paths) {
      dice.between(0, 2) == 0 ? map.insert_all(std::span(&path, 1)) : map.insert(path);
    }
    const Arrangement<TypeParam> swept(paths, {.slabs = 3});
    ASSERT_EQ(counts_of(map), counts_of(swept));
    for (std::uint32_t c = 0; c < paths.size(); ++c) {
      ASSERT_EQ(map.edges(CurveId{c}).size(), swept.edges(CurveId{c}).size());
    }
    if (TypeParam::surface == Surface::plane) {
      ASSERT_EQ(counts_of(map), cgal_counts(paths));
    }

    // Removing a curve leaves the vertices that it made, which add as many edges.
    if (paths.empty()) continue;
    map.remove_curve(CurveId{0});
    paths.erase(paths.begin());
    const Arrangement<TypeParam> rest(paths);
    ASSERT_EQ(map.face_count(), rest.face_count());
    ASSERT_TRUE(map.edges(CurveId{0}).empty());
  }
}

TYPED_TEST(Editing, ArchivesGiveBackHandlesDataAndHistory) {
  using Map =
      Arrangement<TypeParam, std::string, std::optional<int>, double, bool, std::vector<int>>;
  for (unsigned seed = 0; seed < 60; ++seed) {
    Dice<TypeParam> dice(seed);
    Map map;
    for (int step = 0; step < 15; ++step) dice.edit(map);
    for (const Face f : map.faces()) map[f] = std::to_string(index(f));
    for (const Edge e : map.edges()) map[e] = dice.between(0, 9);
    map[CurveId{0}] = {1, 2};
    std::stringstream file;
    save(map, file);
    Map loaded = load<Map>(file);
    ASSERT_EQ(loaded.find_fault(), "");
    for (const Halfedge h : map.halfedges()) {
      ASSERT_EQ(loaded.next(h), map.next(h));
      ASSERT_EQ(loaded[loaded.face(h)], map[map.face(h)]);
      ASSERT_EQ(loaded[edge(h)], map[edge(h)]);
    }
    std::stringstream again;
    save(loaded, again);
    ASSERT_EQ(again.str(), file.str());
    dice.edit(loaded);
    ASSERT_EQ(loaded.find_fault(), "");
  }
}

TEST(Archive, OfTheFirstVersionLoadsAndIsRefusedIfCutOrChanged) {
  using Map = Arrangement<Plane, std::string>;
  std::ifstream file(ACETATE_TESTS "/formats/arrangement-1.bin", std::ios::binary);
  const std::string bytes(std::istreambuf_iterator<char>(file), {});
  const auto loaded = [](const std::string& text) {
    std::istringstream in(text);
    return load<Map>(in);
  };
  EXPECT_EQ(counts_of(loaded(bytes)), (Counts{7, 8, 3}));
  EXPECT_EQ(loaded(bytes)[Face{1}], "meadow");
  for (std::size_t at = 0; at < bytes.size(); ++at) {
    EXPECT_THROW(loaded(bytes.substr(0, at)), Error);
    EXPECT_THROW(loaded(std::string(bytes).replace(at, 1, 1, static_cast<char>(bytes[at] ^ 1))),
                 Error);
  }
  std::istringstream in(bytes);
  EXPECT_THROW(load<Arrangement<Sphere>>(in), Error);
}

TEST(Editing, SplitPartsInheritData) {
  Arrangement<Plane, int, int, Nothing, int> map;
  map.insert({{0, 0}, {4, 0}, {0, 4}, {0, 0}});
  map[Face{1}] = 7;
  map[Edge{0}] = 1;
  map[backward(Edge{0})] = 2;
  const Vertex middle = map.split_edge(Edge{0}, {2, 0});
  for (const Halfedge h : map.leaving(middle))
    EXPECT_EQ(map[edge(h)] * 10 + map[backward(edge(h))], 12);
  map.insert_all(std::vector<Path>{{{1, -1}, {1, 5}}});
  EXPECT_EQ(map[Face{2}], 7);
  EXPECT_THROW(map.split_edge(Edge{0}, {0.5, 1e-300}), Error);
}

TEST(Editing, ObserversHearBeforeAndAfter) {
  struct EventLog : Observer {
    using Observer::Observer;
    void before_create_edge(Vertex, Vertex) override { heard += "(edge "; }
    void before_split_face(Face) override { heard += "(split "; }
    void before_move_hole(Boundary, Face, Face) override { heard += "(move "; }
    void after_move_hole(Boundary, Face, Face) override { heard += "move) "; }
    void after_split_face(Face, Face) override { heard += "split) "; }
    void after_create_edge(Edge) override { heard += "edge)"; }
    std::string heard;
  };
  Arrangement<Plane> map;
  const Vertex start = map.insert_point({0, 0});
  const Vertex inside = map.insert_point({1, 1});
  const Vertex last = map.target(map.connect(map.target(map.connect(start, XY{4, 0})), XY{0, 4}));
  const EventLog log(map);
  map.connect(last, start);
  EXPECT_EQ(log.heard, "(edge (split (move move) split) edge)");
  EXPECT_EQ(map.face(inside), Face{1});
  map = {};
  EXPECT_FALSE(log.is_attached());
}

TEST(Editing, DisjointCurvesNeedNoZone) {
  Arrangement<Plane> map;
  map.insert_disjoint({{0, 0}, {4, 0}, {0, 4}, {0, 0}});
  map.insert_disjoint({{0, 0}, {2, 2}});
  EXPECT_EQ(counts_of(map), (Counts{4, 5, 3}));
  EXPECT_THROW(map.insert_disjoint({{1, 0.5}, {9, 9}}), Error);
  EXPECT_EQ(map.find_fault(), "");
}

TEST(Overlay, GivesEachOfTheTenPairingsAndKeepsCurves) {
  using Map = Arrangement<Plane, Nothing, Nothing, Nothing, Nothing, char>;
  Map a(std::vector<Path>{{{0, 0}, {4, 0}, {4, 4}}, {{5, 5}, {7, 5}}});
  Map b(std::vector<Path>{{{0, 0}, {2, 0}}, {{3, 2}, {5, 2}}, {{5, 4}, {5, 6}}});
  b[CurveId{0}] = 'b';
  const auto name = [](auto x, auto y) {
    return std::string{"VEF"[Location(x).index()], "VEF"[Location(y).index()]};
  };
  const auto both = overlay(a, b, Merges{name, name, name});
  std::set<std::string> seen = {"face " + both[Face{0}]};
  for (const Edge e : both.edges()) seen.insert("edge " + both[e]);
  for (const Vertex v : both.vertices()) seen.insert(both[v]);
  EXPECT_THAT(seen, ElementsAre("EE", "EV", "FV", "VE", "VF", "VV", "edge EE", "edge EF", "edge FE",
                                "face FF"));
  EXPECT_EQ(both[CurveId{2}], 'b');
  EXPECT_THAT(both.sources(both.edges(CurveId{2}).at(0)),
              ElementsAre(Source(0, true), Source(2, true)));
}

TEST(Polygons, OfTheSphereAreCutAndMayBeAllOfIt) {
  Arrangement<Sphere> globe;
  globe.insert({{170, 10}, {-170, 10}, {175, 30}, {170, 10}});
  EXPECT_EQ(paths_of_wkb(to_wkb(globe, {Face{1}})).size(), 2U);
  EXPECT_EQ(paths_of_wkb(to_wkb(globe, {Face{0}, Face{1}})).at(0).points.size(), 7U);
  EXPECT_THROW(to_wkb(Arrangement<Plane>(), {Face{0}}), Error);
}

}  // namespace
}  // namespace acetate::test
