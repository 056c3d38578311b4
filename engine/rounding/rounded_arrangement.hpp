#pragma once

#include "acetate/detail/geometry/ruler.hpp"
#include "acetate/detail/labels/validity.hpp"
#include "acetate/engine/geometry/circular/circular.hpp"

namespace acetate::detail {

struct ArrangementOptions {
  Surface surface = Surface::plane;

  /// On the sphere: the longest edge, in radians. Zero for any.
  double densify = 0;

  /// The size of a grid to snap onto, in the units of the coordinates. Zero for none.
  double grid = 0;

  /// Vertices and edges closer than this, by the ruler, are joined. Zero for none.
  double tolerance = 0;

  /// If the coordinates are longitude and latitude, and are to be measured in metres.
  std::optional<Ellipsoid> ellipsoid{};

  /// Where the lines of one layer meet each other does not matter, so the map may leave out the
  /// segments that are clear of other layers.
  bool may_skip_isolated = false;

  [[nodiscard]] bool snaps() const { return grid > 0 || tolerance > 0; }
};

/// An overlay of layers as it will be written: rounded to doubles, and labelled.
///
/// On the sphere it has edges along the whole antimeridian, at longitude -180, so that no face
/// crosses it.
struct RoundedArrangement {
  ArrangementOptions options;
  Surface surface = Surface::plane;
  Topology topology;
  Table<Vertex, XY> coordinates;
  EdgeSources sources;
  FeatureNumbers features;
  Covers covers;

  /// The curves are the rings, and then one for each vertex of the paths: the segment or arc that
  /// starts there. Such a vertex is an "item" of `paths`.
  Array<Index> feature_of_ring;
  Paths paths;
  Array<Index> path_at;
  Array<Vertex> vertex_at;  ///< None within an arc or a run of quiet segments.
  Array<std::uint8_t> isolated;

  /// If an input has arcs, the ends of the edges are merely rounded, and some edges bulge.
  struct ArcEdge {
    Circular::Arc arc;
    bool is_upper;
  };
  bool is_curved = false;
  Table<Edge, Index> arc_edge_of;
  std::vector<ArcEdge> arc_edges;

  /// The input features that are not valid polygons, in ascending order.
  std::vector<Index> invalid_features;
  std::vector<ValidityError> validity_errors;

  /// Lines without length and, on the sphere or after snapping, polygons without area.
  std::vector<Index> vanished_features;

  /// How far a grid or a tolerance has moved anything, by the ruler.
  double largest_move = 0;

  /// The size of the exact arrangement, before rounding.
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

  /// Where a half-edge starts on a flat map of its face: at +180 if the face is west of the
  /// antimeridian, and at a pole with the half-edge's own longitude.
  [[nodiscard]] XY start(Halfedge h) const {
    return on_flat_map(h, topology.origin(h), topology.target(h));
  }
  [[nodiscard]] XY end(Halfedge h) const {
    return on_flat_map(h, topology.target(h), topology.origin(h));
  }

 private:
  [[nodiscard]] XY on_flat_map(Halfedge h, Vertex v, Vertex other) const {
    XY at = coordinates[v];
    if (!is_on_antimeridian(v)) return at;
    if (is_on_antimeridian(other)) return {is_forward(h) ? 180.0 : -180.0, at.y};
    if (is_pole(v)) return {coordinates[other].x, at.y};
    return {v == topology.right(edge(h)) ? 180.0 : -180.0, at.y};
  }
};

/// The faces that each feature covers.
inline Lists<Index> faces_by_feature(const RoundedArrangement& map) {
  return group<Index>(map.features.feature_count(), [&](auto emit) {
    for (Index f = 0; f < map.topology.face_count(); ++f) {
      for (const Index feature : map.covers[Face{f}]) emit(feature, f);
    }
  });
}

}  // namespace acetate::detail
