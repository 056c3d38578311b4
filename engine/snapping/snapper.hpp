#pragma once

#include "acetate/detail/geometry/ruler.hpp"
#include "acetate/detail/support/lists.hpp"
#include "acetate/engine/context.hpp"

namespace acetate::detail {

/// Polylines through shared points. A ring repeats its first stop.
struct Network {
  struct Point {
    XY at;
    Index layer;           ///< It may move onto an edge of a layer before this one.
    bool is_input = true;  ///< It is where an input has a vertex.
  };

  struct Node {
    Index point;
    double along;  ///< Its position on the input's polyline, which has vertex `i` at `i`.
    double moved;  ///< At most how far it, or the edge that leads to it, is from that.
  };

  Array<Point> points;
  Index fixed_count = 0;  ///< So many of the first points are known to stay.
  Lists<Node> chains;
  Array<Index> layer_of_chain;
};

/// Joins what is closer than `tolerance`, and returns the network on the points that remain.
///
/// 1. Those are at least `tolerance` apart, unless they have moved onto an edge. Earlier points are
///    kept in preference to later ones.
/// 2. Nothing moves as far as `tolerance`.
/// 3. Edges that did not cross still do not.
Network snap(const Network& network, double tolerance, const Ruler& ruler, const Context& context);

}  // namespace acetate::detail
