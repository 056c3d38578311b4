// The cascaded union. Polygons that lie d deep have about d crossings each, nearly all of them
// inside their union. So the features are halved by position again and again, small groups are
// swept, and only the border of each group's union goes on to be swept with its neighbours'. A
// crossing is always that of two input segments, however often it is swept again, so the cascade is
// exact.
//
// In the plane, the cells that some polygon covers wholly are found first. They stand in for all
// that lies within them, which leaves the cascade little more than the segments near the union's
// border. The time is then close to linear in the input.

#include "acetate/detail/planning/cascade.hpp"

#include "acetate/detail/labels/labels.hpp"
#include "acetate/detail/planning/covered_cells.hpp"
#include "acetate/detail/planning/culling.hpp"
#include "acetate/engine/geometry/plane/plane.hpp"
#include "acetate/engine/geometry/sphere/sphere.hpp"

namespace acetate::detail {
namespace {

/// The most features in a first sweep, and the most borders in a later one.
constexpr std::size_t fan_in = 8;

/// The edges that have a covered face on one side only.
template <Geometry G>
ExactBorder<G> border_of_union(const Shapes& layer, Curves<G> curves, const Context& context) {
  const Swept<G> swept = sweep(std::move(curves), context);
  const Covers covers = label_faces(swept, RingTable({&layer, 1}), context).covers;
  const auto is_inside = [&](Halfedge h) {
    return !covers[swept.subdivision.topology.face(h)].empty();
  };
  Curves<G> all;
  all.add(swept.subdivision, 0);
  ExactBorder<G> border;
  Curves<G>& kept = border.curves;
  std::vector<Index> kept_as(all.points.size(), no_index);
  const auto keep = [&](Index point) {
    if (kept_as[point] == no_index) {
      kept_as[point] = static_cast<Index>(kept.points.size());
      kept.points.push_back(all.points[point]);
    }
    return kept_as[point];
  };
  for (const auto& [from, to, edge, support] : all.pieces) {
    const bool is_ahead = is_inside(forward(Edge{edge}));
    if (is_ahead == is_inside(backward(Edge{edge}))) continue;
    kept.pieces.push_back(
        {keep(is_ahead ? from : to), keep(is_ahead ? to : from), 0,
         support == no_index ? no_index : static_cast<Index>(kept.supports.size())});
    if (support != no_index) kept.supports.push_back(all.supports[support]);
  }
  border.is_whole_sphere = kept.pieces.empty() && !covers[Face{0}].empty();
  return border;
}

template <Geometry G>
ExactBorder<G> unite_borders(std::span<const ExactBorder<G>> borders, const Context& context) {
  Shapes layer;
  layer.oriented = true;
  for (const ExactBorder<G>& border : borders) {
    layer.add_feature();
    border.add_placeholder(layer);
  }
  Curves<G> curves = ring_curves<G>({&layer, 1});
  for (Index ring = 0; ring < borders.size(); ++ring) borders[ring].add_pieces(curves, ring);
  return border_of_union(layer, std::move(curves), context);
}

/// Cuts the features into `parts` runs of neighbours, by halving along the longer side.
void split(std::span<Index> features, std::span<const Bounds> boxes, std::size_t parts,
           std::vector<std::span<Index>>& runs) {
  if (parts == 1 || features.size() <= fan_in) return runs.push_back(features);
  Bounds corners;
  for (const Index f : features) corners.add({boxes[f].low, boxes[f].low});
  const std::size_t axis =
      corners.high[0] - corners.low[0] < corners.high[1] - corners.low[1] ? 1 : 0;
  const std::size_t half = features.size() / 2;
  std::ranges::nth_element(features, features.begin() + static_cast<std::ptrdiff_t>(half), {},
                           [&](Index f) { return std::pair(boxes[f].low.at(axis), f); });
  split(features.first(half), boxes, parts / 2, runs);
  split(features.subspan(half), boxes, parts / 2, runs);
}

/// `more` is one further region to unite with the features, if it is not null.
template <Geometry G>
ExactBorder<G> cascade(const Shapes& layer, std::span<const Bounds> boxes,
                       std::span<Index> features, const ExactBorder<G>* more,
                       const Context& context) {
  if (features.size() <= fan_in && more == nullptr) {
    Shapes group;
    for (const Index f : features) {
      group.add_feature();
      copy_rings(layer, f, group);
    }
    return border_of_union(group, ring_curves<G>({&group, 1}), context);
  }
  std::vector<std::span<Index>> runs;
  split(features, boxes, fan_in, runs);
  std::vector<ExactBorder<G>> borders(runs.size());
  parallel_tasks(runs.size(), [&](Index i) {
    borders[i] = cascade<G>(layer, boxes, runs[i], nullptr, context);
  });
  if (more != nullptr) borders.push_back(*more);
  return unite_borders<G>(borders, context);
}

ExactBorder<Plane> cascade_round_covered_cells(const Shapes& layer, const PolygonExtents& extents,
                                               std::span<const Index> features,
                                               const Context& context) {
  const CoveredCells cells(layer, extents, features);
  context.check();
  Shapes rest;
  std::vector<XY> scratch;
  for (const Index f : features) {
    if (cells.covers(extents.of_feature[f])) continue;
    rest.add_feature();
    for (Index r = layer.first_ring(f); r < layer.first_ring(f + 1); ++r)
      rest.add_ring(cells.shortened(layer.ring(r), scratch), layer.role(r));
  }
  ExactBorder<Plane> covered;
  for (const auto& [from, to] : cells.border()) covered.curves.add({from, to}, 0);
  const PolygonExtents boxes(rest, Surface::plane);
  std::vector<Index> left;
  for (Index f = 0; f < rest.feature_count(); ++f) {
    if (!is_empty(boxes.of_feature[f])) left.push_back(f);
  }
  return cascade(rest, boxes.of_feature, left, &covered, context);
}

}  // namespace

template <Geometry G>
void ExactBorder<G>::add_placeholder(Shapes& layer) const {
  if (is_whole_sphere) return layer.add_ring({{-180, -90}, {180, -90}, {180, 90}, {-180, 90}});
  layer.add_ring(std::span<const XY>());
}

template <Geometry G>
void ExactBorder<G>::add_pieces(Curves<G>& to, Index ring) const {
  const Index first_point = checked_count(to.points.size(), "vertices");
  const auto first_support = static_cast<Index>(to.supports.size());
  to.points.insert(to.points.end(), curves.points.begin(), curves.points.end());
  to.supports.insert(to.supports.end(), curves.supports.begin(), curves.supports.end());
  for (const Piece& piece : curves.pieces) {
    to.pieces.push_back({first_point + piece.from, first_point + piece.to, ring,
                         piece.support == no_index ? no_index : first_support + piece.support});
  }
}

template <Geometry G>
ExactBorder<G> cascaded_union(const Shapes& layer, const PolygonExtents& extents,
                              std::span<const Index> features, const Context& context) {
  std::vector<Index> polygons;
  std::ranges::copy_if(features, std::back_inserter(polygons),
                       [&](Index f) { return !is_empty(extents.of_feature[f]); });
  if constexpr (std::is_same_v<G, Plane>) {
    if (polygons.size() > 1) return cascade_round_covered_cells(layer, extents, polygons, context);
  }
  return cascade<G>(layer, extents.of_feature, polygons, nullptr, context);
}

template struct ExactBorder<Plane>;
template struct ExactBorder<Sphere>;
template ExactBorder<Plane> cascaded_union(const Shapes&, const PolygonExtents&,
                                           std::span<const Index>, const Context&);
template ExactBorder<Sphere> cascaded_union(const Shapes&, const PolygonExtents&,
                                            std::span<const Index>, const Context&);

}  // namespace acetate::detail
