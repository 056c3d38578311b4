#pragma once

// Random curves on a small lattice, for each model.

#include <gtest/gtest.h>

#include <random>

#include "acetate/engine/acetate.hpp"
#include "support/truth.hpp"

namespace acetate::test {

using Models = testing::Types<Plane, OpenPlane, Sphere>;

template <class G>
class Dice {
 public:
  explicit Dice(unsigned seed) : random_(seed), reach_(between(1, 4)) {}

  int between(int low, int high) { return std::uniform_int_distribution(low, high)(random_); }

  /// On the sphere it takes in the poles, the antimeridian and opposite meridians, but no
  /// antipodes.
  XY point(int subdivisions = 1) {
    const double x = 1.0 * between(-reach_ * subdivisions, reach_ * subdivisions) / subdivisions;
    const double y = 1.0 * between(-reach_ * subdivisions, reach_ * subdivisions) / subdivisions;
    if (!std::is_same_v<G, Sphere>) return {x, y};
    return {180 * x / reach_, std::abs(y) == 4 ? 22.5 * y : 20 * y + (y < 0 ? 1 : 0)};
  }

  /// A model with an `Input` of its own provides `random_input(dice)`.
  InputOf<G> path()
    requires(!std::is_same_v<InputOf<G>, Path>)
  {
    return random_input(*this);
  }

  Path path()
    requires std::is_same_v<InputOf<G>, Path>
  {
    for (;;) {
      Path made = {point()};
      for (int more = between(0, 3); more > 0; --more) made.points.push_back(point());
      if (std::is_same_v<G, OpenPlane> && between(0, 1) == 0) {
        made = between(0, 1) == 0 ? Path::ray(point(), point()) : Path::line(point(), point());
      }
      if (std::is_same_v<G, Circular> && between(0, 2) != 0) {
        const std::array p = {point(), point(), point()};
        made = between(0, 1) == 0 ? Path::circle(p[0], p[1]) : Path::arc(p[0], p[1], p[2]);
      }
      try {
        meets(BasicArrangement<G>(), made);
        return made;
      } catch (const Error&) {  // NOLINT(bugprone-empty-catch): draw again.
      }
    }
  }

  std::vector<InputOf<G>> paths(int most) {
    std::vector<InputOf<G>> made;
    for (int count = between(0, most); count > 0; --count) made.push_back(path());
    return made;
  }

  template <class Range>
  auto among(const Range& range) {
    return *std::next(range.begin(),
                      between(0, static_cast<int>(std::ranges::distance(range)) - 1));
  }

  /// One edit of any kind.
  void edit(BasicArrangement<G>& map, Locator* locator = nullptr) {
    const int kind = between(0, 9);
    if (kind < 4 || map.edge_count() == 0 || map.vertex_count() == 0) {
      map.insert(path(), kind % 2 == 0 ? locator : nullptr);
    } else if (kind == 4) {
      map.insert_all(paths(3));
    } else if (kind < 7) {
      map.remove_edge(among(map.edges()), kind == 5);
    } else if (kind == 7) {
      map.remove_curve(map.sources(among(map.edges())).front().id());
    } else if (const Vertex v = among(map.vertices()); map.can_merge_edges(v)) {
      map.merge_edges(v);
    } else if (kind == 8) {
      map.remove_vertex(v);
    } else {
      map.insert_point(point(2), locator);
    }
  }

 private:
  std::mt19937 random_;
  int reach_;
};

template <class G>
Counts counts_of(const BasicArrangement<G>& map) {
  return {map.vertex_count(), map.edge_count(), map.face_count()};
}

/// An oracle for ray shooting. The ray hits the first vertex or edge after its start in the zone of
/// a long vertical segment, unless it starts along an edge.
template <class G>
Location shoot_by_zone(const BasicArrangement<G>& map, XY from, Locator::Direction direction) {
  const double far =
      (std::is_same_v<G, Sphere> ? 90 : 1e6) * (direction == Locator::Direction::up ? 1 : -1);
  const std::vector<Location> passed = zone(map, {from, XY{from.x, far}});
  const Edge* on = std::get_if<Edge>(&passed[0]);
  if (on != nullptr && (passed.size() == 1 || !std::holds_alternative<Face>(passed[1]))) return *on;
  for (std::size_t i = 1; i < passed.size(); ++i) {
    if (!std::holds_alternative<Face>(passed[i])) return passed[i];
  }
  return passed.back();
}

}  // namespace acetate::test
