#pragma once

// Mends an arrangement whose vertices have been moved, so that no two edges cross.
//
// Moving the vertices has kept their order in x, though some may now tie. Keep the ties in sweep
// order, an infinitesimal apart. Each edge is then a string that must pass above the vertices that
// were below it and below those that were above it, and we pull it taut. This is Milenkovic's
// shortest-path rounding, found lazily:
//
//   - An edge starts with the vertices that the sweep saw straight below and above it.
//   - When its string touches one of them, the next edge beyond must clear that vertex too.
//
// It ends, because an edge's set of pegs only grows and holds no vertex twice.
//
// Nothing crosses then. Take two edges over a stretch in which they are neighbours. At its ends
// they are in order, as the vertex there is a peg or an end of each. In between, the lower one is
// highest above the upper one where either is bent toward the other by a peg, and that peg binds
// both.
//
// Nothing drifts. A string bends only at a vertex that has moved across it, so if no vertex moves
// more than d, every string stays within d of its edge, however many strings push on each other.
// No vertex is added, and no number is computed.

#include <map>

#include "acetate/detail/support/parallel.hpp"
#include "acetate/detail/sweep/sweep.hpp"

namespace acetate::detail {

/// For each rerouted edge, the vertices at which it now bends, from left to right.
using Bends = std::map<Edge, std::vector<Vertex>>;

template <Geometry G>
class Rerouter {
 public:
  /// `moved` has the topology and neighbours of the exact arrangement and the new points.
  explicit Rerouter(const Swept<G>& moved)
      : topology_(moved.subdivision.topology),
        points_(moved.subdivision.points),
        neighbours_(moved.neighbours) {
    parallel_tasks(2, [&](Index side) {
      seen_[side] = seen_from(side == under ? neighbours_.above : neighbours_.below);
    });
  }

  /// Reroutes the `pending` edges, and every further edge that they push on.
  Bends run(std::vector<Edge> pending, const Context& context) && {
    while (!pending.empty()) {
      std::ranges::sort(pending);
      pending.erase(std::unique(pending.begin(), pending.end()), pending.end());
      for (const Edge e : std::exchange(pending, {})) {
        context.check();
        reroute(e, pending);
      }
    }
    return std::move(bends_);
  }

 private:
  /// The side of an edge on which a vertex lies.
  enum Side : std::size_t { under, over };

  /// A vertex that an edge must keep on a given side.
  struct Peg {
    Vertex vertex;
    Side side;
  };

  /// Inverts a table of the edge straight above, or below, each vertex: lists the vertices of each
  /// edge in sweep order.
  [[nodiscard]] Lists<Vertex> seen_from(const Table<Vertex, Edge>& edge_seen) const {
    return group<Vertex>(topology_.edge_count(), [&](auto emit) {
      for (Index v = 0; v < edge_seen.size(); ++v) {
        if (const Edge e = edge_seen[Vertex{v}]; e != none<Edge>) emit(index(e), Vertex{v});
      }
    });
  }

  /// A key that orders vertices along an edge, even if the edge crosses the sphere's antimeridian.
  [[nodiscard]] Index along(Edge e, Vertex v) const { return index(v) - index(topology_.left(e)); }

  /// Pulls an edge taut, and passes each peg that it then touches on to the next edge.
  void reroute(Edge e, std::vector<Edge>& pending) {
    const std::vector<Peg> pegs = pegs_of(e);
    const std::vector<std::size_t> corners = pull_taut(pegs);
    std::vector<Vertex>& bends = bends_[e];
    bends.clear();
    for (std::size_t c = 1; c < corners.size(); ++c) {
      const Vertex to = pegs[corners[c]].vertex;
      if (c + 1 < corners.size()) bends.push_back(to);
      for (std::size_t i = corners[c - 1] + 1; i <= corners[c] && i + 1 < pegs.size(); ++i) {
        if (touches(pegs, corners, c, pegs[i].vertex)) pass_on(e, pegs[i], pending);
      }
    }
  }

  /// An edge's left end, its pegs from left to right, and its right end.
  [[nodiscard]] std::vector<Peg> pegs_of(Edge e) const {
    std::vector<Peg> pegs = {{topology_.left(e), under}};
    for (const Side side : {under, over}) {
      for (const Vertex v : seen_[side][index(e)]) pegs.push_back({v, side});
    }
    for (auto it = inherited_.lower_bound({e, Vertex{0}});
         it != inherited_.end() && it->first.first == e; ++it) {
      pegs.push_back({it->first.second, it->second});
    }
    std::ranges::sort(pegs, {}, [&](const Peg& peg) { return along(e, peg.vertex); });
    pegs.push_back({topology_.right(e), under});
    return pegs;
  }

  /// The indices of the pegs at which the shortest path turns, including both ends.
  [[nodiscard]] std::vector<std::size_t> pull_taut(std::span<const Peg> pegs) const {
    std::vector<std::size_t> corners = {0};
    while (corners.back() + 1 < pegs.size()) corners.push_back(next_corner(pegs, corners.back()));
    return corners;
  }

  /// The funnel algorithm: narrows the wedge of directions that are open from a corner until a peg
  /// falls outside it. The peg that bounds the wedge on that side is the next corner.
  [[nodiscard]] std::size_t next_corner(std::span<const Peg> pegs, std::size_t corner) const {
    const auto& apex = points_[pegs[corner].vertex];
    std::array<std::size_t, 2> tightest = {corner, corner};
    const auto beyond = [&](Side side, std::size_t limit, const typename G::Point& p) {
      const Sign turn = compare_slopes(apex, p, points_[pegs[limit].vertex]);
      return turn == (side == under ? Sign::positive : Sign::negative);
    };
    for (std::size_t i = corner + 1; i < pegs.size(); ++i) {
      const auto& p = points_[pegs[i].vertex];
      if (G::compare(p, apex) == Sign::zero) continue;
      for (const Side side : {under, over}) {
        if (side != pegs[i].side && i + 1 < pegs.size()) continue;  // The end binds both ways.
        const std::size_t opposite = tightest[side == under ? over : under];
        if (opposite != corner && beyond(side, opposite, p)) return opposite;
        if (tightest[side] == corner || beyond(side, tightest[side], p)) tightest[side] = i;
      }
    }
    return pegs.size() - 1;
  }

  /// Compares the slopes from `apex` to two other points, neither of which is left of it.
  static Sign compare_slopes(const typename G::Point& apex, const typename G::Point& p,
                             const typename G::Point& q) {
    if (G::compare_x(p, apex) == Sign::zero && G::compare_x(q, apex) == Sign::zero) {
      return sign_of_difference(G::compare(p, apex), G::compare(q, apex));
    }
    return G::side(G::join(apex, q), p);
  }

  /// Whether the string passes through the peg `v`, which lies between its corners `c - 1` and `c`.
  /// If corners have the same x as the peg, the string runs vertically there, and touches the peg
  /// if the peg is within that run.
  [[nodiscard]] bool touches(std::span<const Peg> pegs, std::span<const std::size_t> corners,
                             std::size_t c, Vertex v) const {
    const auto corner = [&](std::size_t k) -> const typename G::Point& {
      return points_[pegs[corners[k]].vertex];
    };
    const auto& p = points_[v];
    bool below = false;
    bool above = false;
    const auto is_level = [&](std::size_t k) {
      if (k >= corners.size() || G::compare_x(corner(k), p) != Sign::zero) return false;
      below |= G::compare(corner(k), p) != Sign::positive;
      above |= G::compare(corner(k), p) != Sign::negative;
      return true;
    };
    for (std::size_t k = c - 1; is_level(k);) --k;
    for (std::size_t k = c; is_level(k);) ++k;
    return below || above ? below && above
                          : G::side(G::join(corner(c - 1), corner(c)), p) == Sign::zero;
  }

  /// Makes a peg that `e` touches a peg of the neighbouring edge on the other side of `e` too, and
  /// queues that edge if the peg is new to it.
  void pass_on(Edge e, Peg peg, std::vector<Edge>& pending) {
    const Edge next = neighbour(e, peg.side == under ? over : under, peg.vertex);
    if (next != none<Edge> && inherited_.try_emplace({next, peg.vertex}, peg.side).second) {
      pending.push_back(next);
    }
  }

  /// The edge that was next to `e`, on the given side, when the sweep line reached `at`.
  [[nodiscard]] Edge neighbour(Edge e, Side side, Vertex at) const {
    // The neighbour last changed at the latest vertex that sees `e` from that side or, if no vertex
    // has yet, at the left end of `e`.
    const auto seen = seen_[side][index(e)];
    auto last = std::ranges::lower_bound(seen, at);
    if (last == seen.begin()) last = seen.end();  // Look back across the seam.
    const bool changed = !seen.empty() && along(e, last[-1]) < along(e, at);
    const Vertex event = changed ? last[-1] : topology_.left(e);

    Edge nearest = none<Edge>;
    topology_.for_each_leaving(event, [&](Halfedge h) {
      const Edge other = edge(h);
      if (!is_forward(h) || G::border(points_[topology_.right(other)]) != Border::none) return;
      const auto nearer = [&](Edge a, Edge b) { return side == over ? a < b : b < a; };
      if ((changed || nearer(e, other)) && (nearest == none<Edge> || nearer(other, nearest))) {
        nearest = other;
      }
    });
    if (nearest != none<Edge>) return nearest;
    return side == over ? neighbours_.above[event] : neighbours_.below[event];
  }

  const Topology& topology_;
  const Table<Vertex, typename G::Point>& points_;
  const VerticalNeighbours& neighbours_;

  /// For each side and edge, the vertices that have the edge straight above or below them.
  std::array<Lists<Vertex>, 2> seen_;

  /// The pegs that edges have been passed by their neighbours.
  std::map<std::pair<Edge, Vertex>, Side> inherited_;
  Bends bends_;
};

}  // namespace acetate::detail
