#pragma once

#include "acetate/detail/topology/ranges.hpp"
#include "acetate/detail/topology/subdivision.hpp"

namespace acetate::detail {

/// An x-monotone part of an input curve, in the curve's own direction.
struct Piece {
  Index from;  ///< Into `Curves::points`.
  Index to;
  Index curve;    ///< The number by which edges will name it.
  Index support;  ///< Into `Curves::supports`, or `no_index` for the join of the two points.
};

/// The input of a sweep. Points may repeat, a piece of no length is ignored, and a point that no
/// piece uses becomes a vertex all the same.
template <Geometry G>
struct Curves {
  Array<typename G::Point> points;
  Array<Piece> pieces;
  Array<typename G::Curve> supports;

  /// Whether the result should say which vertex each point became.
  bool track_points = false;

  /// Adds the vertices of a subdivision as points, and its edges as curves numbered from
  /// `first_curve`. Returns the number of the first point.
  Index add(const Subdivision<G>& subdivision, Index first_curve) {
    const auto first_point = static_cast<Index>(points.size());
    const auto first_support = static_cast<Index>(supports.size());
    points.insert(points.end(), subdivision.points.begin(), subdivision.points.end());
    supports.insert(supports.end(), subdivision.supports.begin(), subdivision.supports.end());
    const Topology& topology = subdivision.topology;
    // A free slot gets a copy of some live vertex, so that the points keep the indices of their
    // vertices.
    const auto vertices = live<Vertex>(topology);
    if (vertices.empty()) points.resize(first_point);
    for (const Vertex v : topology.free_vertices) {
      if (!vertices.empty()) points[first_point + index(v)] = subdivision.points[*vertices.begin()];
    }
    pieces.reserve(pieces.size() + topology.edge_count());
    for (const Edge e : live<Edge>(topology)) {
      const Index support = subdivision.support_of[e];
      const auto end = [&](Vertex v, bool right) {
        return end_point(first_point + index(v), right, [&] { return subdivision.curve(e); });
      };
      pieces.push_back({end(topology.left(e), false), end(topology.right(e), true),
                        first_curve + index(e),
                        support == no_index ? no_index : first_support + support});
    }
    return first_point;
  }

  /// Adds an input curve under the given number. Appends to `isolated`, if it is given, the index
  /// of each of the curve's isolated points together with that number.
  void add(const InputOf<G>& input, Index curve,
           std::vector<std::pair<Index, Index>>* isolated = nullptr) {
    const auto add_subcurve = [&](const Subcurve<G>& subcurve) {
      const auto first = static_cast<Index>(points.size());
      points.push_back(subcurve.start());
      points.push_back(subcurve.end());
      const bool needs_support = !is_join_of_ends(subcurve);
      pieces.push_back({first, first + 1, curve,
                        needs_support ? static_cast<Index>(supports.size()) : no_index});
      if (needs_support) supports.push_back(subcurve.curve);
    };
    for_each_part<G>(input, add_subcurve, [&](const typename G::Point& point) {
      if (isolated != nullptr) isolated->emplace_back(static_cast<Index>(points.size()), curve);
      points.push_back(point);
    });
  }

  /// One of `points`, and the coordinates that it was made from.
  struct Endpoint {
    Index point;
    XY at;
  };

  /// Adds the edge between two points that are already there.
  void add_edge(Endpoint from, Endpoint to, Index curve) {
    if constexpr (has_seam<G>) {
      if (G::border(points[from.point]) != Border::none ||
          G::border(points[to.point]) != Border::none || corners_of<G>(from.at, to.at).count != 1) {
        add({from.at, to.at}, curve);
        return;
      }
    }
    pieces.push_back({from.point, to.point, curve, no_index});
  }

  /// The point at which an edge ends, given its vertex's. A vertex on a border stands for a whole
  /// side, so there this adds the point of the side that the edge's own curve reaches.
  template <class CurveOf>
  Index end_point(Index point, [[maybe_unused]] bool right, [[maybe_unused]] CurveOf curve_of) {
    if constexpr (HasBorder<G>) {
      if (G::border(points[point]) != Border::none) {
        points.push_back(G::border_end(curve_of(), right));
        return static_cast<Index>(points.size() - 1);
      }
    }
    return point;
  }
};

}  // namespace acetate::detail
