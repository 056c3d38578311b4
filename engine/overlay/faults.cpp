// Validates a coverage from the labels of its arrangement, in about linear time. Among the
// connected regions with equal labels, a region covered by two or more features is an overlap, and
// a region covered by none is a gap unless it is the outside. The arrangement is exact, so no fault
// is missed for being thin, unless rounding has closed it.

#include "acetate/detail/overlay/faults.hpp"

#include <set>

#include "acetate/detail/shapes/polygon_builder.hpp"

namespace acetate::detail {
namespace {

/// A point inside the first polygon, by the scan-line method of GEOS's InteriorPointArea: the
/// middle of the widest interval that the polygon cuts from a horizontal line halfway up.
XY point_inside(const Outline& outline) {
  const std::span<const XY> shell = outline.rings[0];
  const auto [lowest, highest] = std::ranges::minmax(shell, {}, &XY::y);
  // Put the line between the nearest vertices below and above halfway, so that it meets no vertex.
  double below = lowest.y;
  double above = highest.y;
  for (const XY p : outline.rings.items) {
    if (p.y <= lowest.y / 2 + highest.y / 2) {
      below = std::max(below, p.y);
    } else {
      above = std::min(above, p.y);
    }
  }
  const double y = below / 2 + above / 2;
  std::vector<double> crossings;
  for (Index r = 0; r < outline.polygon_starts[1]; ++r) {
    const std::span<const XY> ring = outline.rings[r];
    for (std::size_t i = 1; i < ring.size(); ++i) {
      const XY a = ring[i - 1];
      const XY b = ring[i];
      if ((a.y <= y) != (b.y <= y))
        crossings.push_back(std::lerp(a.x, b.x, (y / 2 - a.y / 2) / (b.y / 2 - a.y / 2)));
    }
  }
  std::ranges::sort(crossings);
  XY best = shell.front();
  double widest = 0;
  for (std::size_t i = 1; i < crossings.size(); i += 2) {
    if (crossings[i] - crossings[i - 1] <= widest) continue;
    widest = crossings[i] - crossings[i - 1];
    best = {crossings[i] / 2 + crossings[i - 1] / 2, y};
  }
  return best;
}

/// The features that cover the neighbours of some faces, in ascending order.
std::vector<Index> features_round(const RoundedArrangement& map, std::span<const Index> faces) {
  std::set<Index> found;
  for (const Index f : faces) {
    map.topology.for_each_around(Face{f}, [&](Halfedge h) {
      const auto beyond = map.covers[map.topology.face(twin(h))];
      found.insert(beyond.begin(), beyond.end());
    });
  }
  return {found.begin(), found.end()};
}

}  // namespace

Faults find_faults(const OverlayResult& result, const Context& context) {
  const RoundedArrangement& map = result.map;
  Faults faults;
  const auto add = [&](Faults::Kind kind, std::span<const Index> features,
                       std::span<const Index> faces, XY place) {
    faults.kinds.push_back(kind);
    faults.rows.sources.add(features);
    faults.rows.cells.add(faces);
    faults.places.push_back(place);
  };
  const Regions regions(map, result.areas, Operation::union_);
  PolygonBuilder builder(map);
  for (Index r = 0; r < regions.faces.size(); ++r) {
    context.check();
    const std::span<const Index> faces = regions.faces[r];
    const std::span<const Index> cover = map.covers[Face{faces.front()}];
    const bool is_gap =
        cover.empty() && r != regions.outside && regions.areas[r] <= result.options.slivers.max_gap;
    if (!is_gap && cover.size() < 2) continue;
    const Outline& outline = builder.build(faces);
    if (outline.polygon_count() == 0) continue;
    const XY place = map.is_curved || map.surface == Surface::sphere ? outline.rings.items.front()
                                                                     : point_inside(outline);
    is_gap ? add(Faults::gap, features_round(map, faces), faces, place)
           : add(Faults::overlap, cover, faces, place);
  }
  const Lists<Index> faces = faces_by_feature(map);
  for (const Index feature : map.invalid_features) {
    add(Faults::invalid, std::array{feature}, faces[feature],
        std::ranges::lower_bound(map.validity_errors, feature, {}, &ValidityError::feature)->place);
  }
  return faults;
}

}  // namespace acetate::detail
