#pragma once

#include "acetate/detail/geometry/ruler.hpp"
#include "acetate/detail/labels/validity.hpp"
#include "acetate/engine/geometry/circular/circular.hpp"

namespace acetate::detail {

/// How `arrange_and_round` treats the layers.
struct ArrangementOptions {
  Surface surface = Surface::plane;

  /// On the sphere, edges longer than this many radians are subdivided. Zero for no limit.
  double densify = 0;

  /// The size of a grid to snap onto, in the units of the coordinates. Zero for none.
  double grid = 0;

  /// Vertices and edges closer than this, in the units of `Ruler`, are snapped together. Zero for
  /// no snapping.
  double tolerance = 0;

  /// Set if the coordinates are longitude and latitude, and are to be measured in metres.
  std::optional<Ellipsoid> ellipsoid{};

  /// Set if it does not matter where the lines of one layer meet each other. The sweep may then
  /// skip isolated segments, which are the segments that touch nothing of another layer.
  bool may_skip_isolated = false;

  [[nodiscard]] bool snaps() const { return grid > 0 || tolerance > 0; }
};

/// The arrangement of some layers as it will be written: a planar map whose vertices are rounded to
/// doubles and whose faces are labelled with the features that cover them.
///
/// The curves that `sources` names are first the rings, and then one curve for each vertex of
/// `paths`: the segment or arc that starts there. A vertex of `paths` is known by its position,
/// which is its index in `paths.items`.
///
/// On the sphere there are edges along the whole antimeridian, at longitude -180, so that no face
/// crosses it.
struct RoundedArrangement {
  ArrangementOptions options;
  Surface surface = Surface::plane;
  Topology topology;
  Table<Vertex, XY> coordinates;
  EdgeSources sources;
  FeatureNumbers features;
  Covers covers;

  Array<Index> feature_of_ring;
  Paths paths;           ///< The lines and points of all layers.
  Array<Index> path_at;  ///< The path that each position belongs to.

  /// The vertex that each position became. None for the middle of an arc, and for a position that
  /// the sweep skipped in a run of isolated segments.
  Array<Vertex> vertex_at;

  /// Whether the segment that starts at each position is isolated. Empty if none were looked for.
  Array<std::uint8_t> isolated;

  /// The input arc that an edge is part of, and whether the edge is on the circle's upper half.
  struct ArcEdge {
    Circular::Arc arc;
    bool is_upper;
  };

  /// Whether an input has arcs. Vertices are then rounded, but no edge is rerouted.
  bool is_curved = false;
  Table<Edge, Index> arc_edge_of;  ///< An index into `arc_edges`, or `no_index` if straight.
  std::vector<ArcEdge> arc_edges;

  /// The input features that are not valid polygons, in ascending order.
  std::vector<Index> invalid_features;
  std::vector<ValidityError> validity_errors;

  /// The features that have left nothing: lines without length and, on the sphere or after
  /// snapping, polygons without area.
  std::vector<Index> vanished_features;

  /// How far a grid or a tolerance has moved anything, in the units of `ruler()`.
  double largest_move = 0;

  /// The size of the exact arrangement, before rounding. With a tolerance, the size after rounding.
  struct Counts {
    std::size_t vertices = 0;
    std::size_t edges = 0;
    std::size_t faces = 0;
  } exact;

  [[nodiscard]] Ruler ruler() const { return {surface, options.ellipsoid}; }

  [[nodiscard]] bool is_isolated(Index position) const {
    return position < isolated.size() && isolated[position] != 0;
  }
  [[nodiscard]] bool is_path(Source source) const {
    return source.curve() >= feature_of_ring.size();
  }
  [[nodiscard]] Index position_of(Source source) const {
    return source.curve() - static_cast<Index>(feature_of_ring.size());
  }
  [[nodiscard]] Index feature_at(Index position) const { return paths.features[path_at[position]]; }
  [[nodiscard]] Index feature_of(Source source) const {
    return is_path(source) ? feature_at(position_of(source)) : feature_of_ring[source.curve()];
  }

  [[nodiscard]] bool is_arc(Edge e) const { return is_curved && arc_edge_of[e] != no_index; }
  [[nodiscard]] const ArcEdge& arc_edge(Edge e) const { return arc_edges[arc_edge_of[e]]; }

  [[nodiscard]] bool is_pole(Vertex v) const {
    return surface == Surface::sphere && std::abs(coordinates[v].y) == 90;
  }

  [[nodiscard]] bool is_on_antimeridian(Vertex v) const {
    return surface == Surface::sphere && (coordinates[v].x == -180 || is_pole(v));
  }

  [[nodiscard]] bool is_on_antimeridian(Edge e) const {
    return is_on_antimeridian(topology.left(e)) && is_on_antimeridian(topology.right(e));
  }

  /// Where a half-edge starts, and ends, on a flat map of its face. A point of the antimeridian is
  /// at +180 if the face is west of it, and a pole takes the half-edge's own longitude.
  [[nodiscard]] XY start(Halfedge h) const {
    return on_flat_map(h, topology.origin(h), topology.target(h));
  }
  [[nodiscard]] XY end(Halfedge h) const {
    return on_flat_map(h, topology.target(h), topology.origin(h));
  }

 private:
  /// The flat coordinates of the end `v` of `h`, whose opposite end is `other`.
  [[nodiscard]] XY on_flat_map(Halfedge h, Vertex v, Vertex other) const {
    XY at = coordinates[v];
    if (!is_on_antimeridian(v)) return at;
    if (is_on_antimeridian(other)) return {is_forward(h) ? 180.0 : -180.0, at.y};
    if (is_pole(v)) return {coordinates[other].x, at.y};
    return {v == topology.right(edge(h)) ? 180.0 : -180.0, at.y};
  }
};

/// Lists the faces that each feature covers, in ascending order.
inline Lists<Index> faces_by_feature(const RoundedArrangement& map) {
  return group<Index>(map.features.feature_count(), [&](auto emit) {
    for (Index f = 0; f < map.topology.face_count(); ++f) {
      for (const Index feature : map.covers[Face{f}]) emit(feature, f);
    }
  });
}

}  // namespace acetate::detail
