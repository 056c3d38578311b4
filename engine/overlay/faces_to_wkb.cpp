// Implements `to_wkb` of shapes/polygons.hpp, which is here because it needs the overlay's driver.
//
// The border of each group of faces becomes one oriented ring, with its points still exact. All the
// rings are swept and rounded together, as one layer, so they get the guarantees of an overlay at
// the cost of one sweep of their edges. Each group is then built from the faces that its ring
// covers.

#include "acetate/detail/overlay/arrange_and_round.hpp"
#include "acetate/detail/shapes/polygon_builder.hpp"
#include "acetate/engine/geometry/open_plane/open_plane.hpp"
#include "acetate/engine/shapes/polygons.hpp"

namespace acetate {
namespace {

using namespace detail;

/// The geometry to round in. Bounded faces need none of the rays and lines that `OpenPlane` adds.
template <Geometry G>
using Bounded = std::conditional_t<std::is_same_v<G, OpenPlane>, Plane, G>;

const Plane::Point& bounded(const OpenPlane::Point& p) { return p.at; }
const auto& bounded(const auto& p) { return p; }

/// Adds the border of some faces to `curves`, as the curve numbered `ring`. Returns false if the
/// faces have no border.
template <Geometry G>
bool add_border(const BasicArrangement<G>& map, std::vector<Face> faces, Index ring,
                Curves<Bounded<G>>& curves) {
  std::ranges::sort(faces);
  faces.erase(std::unique(faces.begin(), faces.end()), faces.end());
  const std::size_t before = curves.pieces.size();
  for (const Face f : faces) {
    if (!map.contains(f) || map.is_unbounded(f))
      throw Error(ErrorCode::usage, "only a bounded face makes a polygon");
    for (const Halfedge h : map.halfedges(f)) {
      if (std::ranges::binary_search(faces, map.face(twin(h)))) continue;
      const Span<G> span = map.subdivision().span(edge(h));
      const auto first = static_cast<Index>(curves.points.size());
      curves.points.push_back(bounded(is_forward(h) ? span.left : span.right));
      curves.points.push_back(bounded(is_forward(h) ? span.right : span.left));
      curves.pieces.push_back({first, first + 1, ring, static_cast<Index>(curves.supports.size())});
      curves.supports.push_back(span.curve);
    }
  }
  return curves.pieces.size() > before;
}

}  // namespace

template <Geometry G>
std::vector<std::string> to_wkb(const BasicArrangement<G>& arrangement,
                                std::span<const std::vector<Face>> groups, const Context& context) {
  Curves<Bounded<G>> curves;
  Shapes rings;
  rings.oriented = true;
  for (const std::vector<Face>& faces : groups) {
    rings.add_feature();
    if (add_border(arrangement, faces, rings.ring_count(), curves) || faces.empty()) {
      rings.add_ring({});
    } else {
      // Faces without a border cover the whole sphere, which the frame of the map stands for.
      rings.add_ring({{-180, -90}, {180, -90}, {180, 90}, {-180, 90}});
    }
  }
  const RoundedArrangement map = arrange_and_round(std::move(rings), std::move(curves), context);
  const Lists<Index> faces = faces_by_feature(map);
  PolygonBuilder builder(map);
  std::vector<std::string> wkb(groups.size());
  for (std::size_t i = 0; i < groups.size(); ++i)
    append_wkb(wkb[i], builder.build(faces[i]),
               map.is_curved ? GeometryType::multisurface : GeometryType::multipolygon);
  return wkb;
}

template std::vector<std::string> to_wkb(const BasicArrangement<Circular>&,
                                         std::span<const std::vector<Face>>, const Context&);
template std::vector<std::string> to_wkb(const BasicArrangement<Plane>&,
                                         std::span<const std::vector<Face>>, const Context&);
template std::vector<std::string> to_wkb(const BasicArrangement<OpenPlane>&,
                                         std::span<const std::vector<Face>>, const Context&);
template std::vector<std::string> to_wkb(const BasicArrangement<Sphere>&,
                                         std::span<const std::vector<Face>>, const Context&);

}  // namespace acetate
