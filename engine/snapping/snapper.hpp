#pragma once

#include "acetate/detail/geometry/ruler.hpp"
#include "acetate/detail/support/lists.hpp"
#include "acetate/engine/context.hpp"

namespace acetate::detail {

/// Polylines, called chains, that run through a shared array of points. A chain that is a ring
/// repeats its first point at its end.
struct Network {
  struct Point {
    XY at;
    Index layer;           ///< The point may move onto an edge of an earlier layer.
    bool is_input = true;  ///< False for a point that was computed, such as a crossing.
  };

  /// A vertex of a chain.
  struct Node {
    Index point;
    double along;  ///< Where it lies on the input polyline, whose vertex `i` is at `i`.
    double moved;  ///< A bound on how far it, and the edge before it, are from that polyline.
  };

  Array<Point> points;
  Index fixed_count = 0;  ///< The number of points, at the front, that must not move.
  Lists<Node> chains;
  Array<Index> layer_of_chain;
};

/// Snaps together the points and edges that are closer than `tolerance`, and returns the same
/// chains routed through the points that remain.
///
/// 1. The remaining points are at least `tolerance` apart, unless they have moved onto an edge.
///    Earlier points are kept in preference to later points.
/// 2. Nothing moves as far as `tolerance`.
/// 3. Edges that did not cross still do not.
Network snap(const Network& network, double tolerance, const Ruler& ruler, const Context& context);

}  // namespace acetate::detail
