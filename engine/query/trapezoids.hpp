#pragma once

// Point location in a trapezoidal map, built by Mulmuley's and Seidel's randomised incremental
// construction. It takes expected O(n log n) time to build, O(n) space, and O(log n) for a query.
//
// A vertical wall runs from each end of an edge to the edges above and below it. The search
// structure is a directed acyclic graph whose inner nodes test a point against a wall or an edge,
// and whose leaves are the trapezoids. Inserting an edge replaces the leaves that it crosses. Edges
// never cross each other, so two edges have one vertical order wherever both exist, whatever their
// shapes.
//
// The ends of all edges are sorted first, so that a wall is just a rank. Trapezoids do not know
// their neighbours: an edge finds each trapezoid that it crosses by a search from the root, and it
// is expected to cross a constant number. An edge across the seam is inserted in two parts.

#include <algorithm>
#include <random>

#include "acetate/detail/query/search.hpp"

namespace acetate::detail {

template <Geometry G>
class TrapezoidMap {
 public:
  using Point = typename G::Point;

  explicit TrapezoidMap(const Subdivision<G>& map) : map_(map) {
    parts_ = rank_ends();
    std::shuffle(parts_.begin(), parts_.end(), std::mt19937(1));
    has_wall_.resize(end_rank() + 1);
    nodes_.push_back({Kind::trapezoid, end_rank(), no_index, no_index});
    for (Index s = 0; s < parts_.size(); ++s) insert(s);
  }

  [[nodiscard]] Location locate(const Point& p) const {
    if (const Vertex v = map_.border_vertex(p); v != none<Vertex>) return v;
    const Index gap = gap_before(p);
    if (gap < walls_.size() && same_point<G>(walls_[gap].point, p)) return walls_[gap].vertex;
    const Node& found = search(gap, [&](const EdgePart& s) { return G::side(s.curve, p); });
    if (found.kind == Kind::part) return parts_[found.value].edge;
    if (found.low != no_index) return map_.topology.face(forward(parts_[found.low].edge));
    return bottom_face(map_, p);
  }

  [[nodiscard]] Location shoot(const Point& p, Sign direction) const {
    const bool up = direction == Sign::positive;
    Index gap = gap_before(p);
    if (up && gap < walls_.size() && same_point<G>(walls_[gap].point, p)) ++gap;
    const Node& found = search(gap, [&](const EdgePart& s) {
      const Sign side = G::side(s.curve, p);
      return side != Sign::zero || s.vertical ? side : direction;
    });
    if (found.kind == Kind::part) return parts_[found.value].edge;
    RayHit<G> hit(map_, p, direction);
    if (const Index wall = up ? gap : gap - 1; wall < walls_.size()) hit.offer(walls_[wall].vertex);
    if (const Index part = up ? found.high : found.low; part != no_index)
      hit.offer(parts_[part].edge);
    const auto met = hit.found();
    return met ? *met : end_of_ray(map_, locate(p), direction);
  }

 private:
  /// Wall `i` has rank `i + 1`. Rank 0 and `end_rank()` are the two sides of the surface.
  struct Wall {
    Point point;
    Vertex vertex;
  };

  /// An edge, or its part on one side of the seam. `left` and `right` are the ranks of its ends.
  struct EdgePart {
    typename G::Curve curve;
    Edge edge;
    Index left;
    Index right;
    bool vertical;
  };

  enum class Kind : Index { wall, part, trapezoid };

  /// A node of the search structure. In an inner node, `value` is the rank of a wall or the index
  /// of a part, and `low` and `high` are the children. In a trapezoid, `value` is the rank of the
  /// right wall, and `low` and `high` are the parts below and above.
  struct Node {
    Kind kind;
    Index value;
    Index low;
    Index high;
  };

  [[nodiscard]] Index end_rank() const { return static_cast<Index>(walls_.size() + 1); }

  /// How many walls are before `p`, which is also the rank of the last of them.
  [[nodiscard]] Index gap_before(const Point& p) const {
    const auto before = [&](const Wall& wall) {
      return G::compare(wall.point, p) == Sign::negative;
    };
    return static_cast<Index>(std::ranges::partition_point(walls_, before) - walls_.begin());
  }

  std::vector<EdgePart> rank_ends() {
    const Topology& topology = map_.topology;
    for (const Vertex v : live<Vertex>(topology)) {
      if (G::border(map_.points[v]) == Border::none) {
        walls_.push_back({map_.points[v], v});
        continue;
      }
      topology.for_each_leaving(v, [&](Halfedge h) {
        const EdgeEnds<G> ends(map_, edge(h));
        walls_.push_back({is_forward(h) ? ends.left() : ends.right(), v});
      });
    }
    std::ranges::sort(walls_, [](const Wall& a, const Wall& b) {
      return G::compare(a.point, b.point) == Sign::negative;
    });
    Table<Vertex, Index> rank_of(topology.vertex_count());
    for (Index i = 0; i < walls_.size(); ++i) rank_of[walls_[i].vertex] = i + 1;
    const auto rank = [&](Vertex v, const Point& p) {
      return G::border(p) == Border::none ? rank_of[v] : gap_before(p) + 1;
    };

    std::vector<EdgePart> parts;
    for (const Edge e : live<Edge>(topology)) {
      const EdgeEnds<G> ends(map_, e);
      const EdgePart whole{map_.curve(e), e, rank(topology.left(e), ends.left()),
                           rank(topology.right(e), ends.right()),
                           G::compare_x(ends.left(), ends.right()) == Sign::zero};
      parts.push_back(whole);
      if (whole.left < whole.right) continue;
      parts.back().right = end_rank();
      parts.emplace_back(whole).left = 0;
    }
    return parts;
  }

  /// Searches for a place just right of rank `gap`. Returns its trapezoid, or the part that it is
  /// on.
  template <class Side>
  [[nodiscard]] const Node& search(Index gap, Side side_of) const {
    const Node* node = nodes_.data();
    while (node->kind != Kind::trapezoid) {
      const Sign side = node->kind == Kind::part ? side_of(parts_[node->value])
                        : node->value <= gap     ? Sign::positive
                                                 : Sign::negative;
      if (side == Sign::zero) break;
      node = &nodes_[side == Sign::positive ? node->high : node->low];
    }
    return *node;
  }

  /// The order of two parts that share some of their range.
  [[nodiscard]] Sign compare(const EdgePart& a, const EdgePart& b) const {
    if constexpr (has_seam<G>) {
      if (a.left == 0 && b.left == 0) return compare_after<G>(a.curve, b.curve, G::seam());
    }
    if (a.left == b.left) return G::compare_right(a.curve, b.curve, walls_[a.left - 1].point);
    return a.left > b.left ? G::side(b.curve, walls_[a.left - 1].point)
                           : -G::side(a.curve, walls_[b.left - 1].point);
  }

  Index add(const Node& node) {
    nodes_.push_back(node);
    return static_cast<Index>(nodes_.size() - 1);
  }

  void insert(Index s) {
    const EdgePart& part = parts_[s];
    Index lower = no_index;
    Index upper = no_index;
    for (Index at = part.left; at < part.right;) {
      const Node& found = search(at, [&](const EdgePart& other) { return compare(part, other); });
      const auto place = static_cast<Index>(&found - nodes_.data());
      const Node old = found;
      const Index end = std::min(old.value, part.right);
      // The new part cuts short the wall just passed. On the side that the wall no longer reaches,
      // the previous trapezoid is extended.
      if (lower == no_index || nodes_[lower].low != old.low)
        lower = add({Kind::trapezoid, end, old.low, s});
      if (upper == no_index || nodes_[upper].high != old.high)
        upper = add({Kind::trapezoid, end, s, old.high});
      nodes_[lower].value = nodes_[upper].value = end;

      Node replacement{Kind::part, s, lower, upper};
      if (end < old.value) replacement = {Kind::wall, end, add(replacement), add(old)};
      if (at == part.left && at > 0 && !has_wall_[at]) {
        replacement = {Kind::wall, at, add({Kind::trapezoid, at, old.low, old.high}),
                       add(replacement)};
      }
      nodes_[place] = replacement;
      at = end;
    }
    has_wall_[part.left] = has_wall_[part.right] = true;
  }

  const Subdivision<G>& map_;
  std::vector<Wall> walls_;
  std::vector<EdgePart> parts_;
  std::vector<Node> nodes_;
  std::vector<bool> has_wall_;  ///< By rank: whether an inserted part ends there.
};

}  // namespace acetate::detail
