#include <CGAL/Arr_segment_traits_2.h>
#include <CGAL/Arrangement_2.h>
#include <CGAL/Simple_cartesian.h>
#include <CGAL/gmpxx.h>

#include <optional>

#include "support/truth.hpp"

namespace acetate::test {
namespace {

using Kernel = CGAL::Simple_cartesian<mpq_class>;
using Point = Kernel::Point_2;
using Traits = CGAL::Arr_segment_traits_2<Kernel>;
using Cgal = CGAL::Arrangement_2<Traits>;

Point exact(XY p) { return {mpq_class(p.x), mpq_class(p.y)}; }

Counts build(Cgal& arrangement, const SegmentList& segments) {
  std::vector<Traits::Curve_2> curves;
  for (const auto& [a, b] : segments) {
    if (a != b) curves.emplace_back(exact(a), exact(b));
  }
  CGAL::insert(arrangement, curves.begin(), curves.end());
  for (const auto& [a, b] : segments) {
    if (a == b) CGAL::insert_point(arrangement, exact(a));
  }
  return {arrangement.number_of_vertices(), arrangement.number_of_edges(),
          arrangement.number_of_faces()};
}

mpq_class y_at(const Point& a, const Point& b, const mpq_class& x) {
  return a.y() + (b.y() - a.y()) * (x - a.x()) / (b.x() - a.x());
}

/// Halfway from the middle of an edge below the face up to whatever is next above it.
Point point_in(Cgal::Face_const_handle face, const SegmentList& segments) {
  auto h = face->outer_ccb();
  while (h->source()->point().x() >= h->target()->point().x()) ++h;
  const Point middle = CGAL::midpoint(h->source()->point(), h->target()->point());
  std::optional<mpq_class> ceiling;
  for (const auto& [a, b] : segments) {
    if (middle.x() < std::min(a.x, b.x) || middle.x() > std::max(a.x, b.x)) continue;
    const mpq_class y = a.x == b.x ? std::min(a.y, b.y) : y_at(exact(a), exact(b), middle.x());
    if (y > middle.y() && (!ceiling || y < *ceiling)) ceiling = y;
  }
  return {middle.x(), (middle.y() + ceiling.value()) / 2};
}

/// Counts the edges above the point, as if it were a little to the right.
int winding(std::span<const XY> ring, const Point& p) {
  int turns = 0;
  for (std::size_t i = 0; i < ring.size(); ++i) {
    const XY a = ring[i];
    const XY b = ring[(i + 1) % ring.size()];
    if ((a.x <= p.x()) != (b.x <= p.x()) && y_at(exact(a), exact(b), p.x()) > p.y()) {
      turns += a.x > b.x ? 1 : -1;
    }
  }
  return turns;
}

bool covers(const Shapes& layer, std::uint32_t feature, const Point& p) {
  bool in_earlier_part = false;
  bool in_part = false;
  int loose = 0;
  for (auto r = layer.first_ring(feature); r < layer.first_ring(feature + 1); ++r) {
    const int turns = winding(layer.ring(r), p);
    if (layer.role(r) == Role::loose) loose += turns;
    if (layer.role(r) == Role::shell) in_earlier_part |= std::exchange(in_part, turns != 0);
    if (layer.role(r) == Role::hole && turns != 0) in_part = false;
  }
  return in_earlier_part || in_part || loose != 0;
}

}  // namespace

SegmentList segments_of(std::span<const Shapes> layers) {
  SegmentList segments;
  for (const Shapes& layer : layers) {
    for (std::uint32_t r = 0; r < layer.ring_count(); ++r) {
      const auto ring = layer.ring(r);
      for (std::size_t i = 0; i < ring.size(); ++i) {
        segments.emplace_back(ring[i], ring[(i + 1) % ring.size()]);
      }
    }
  }
  return segments;
}

Counts cgal_counts(const SegmentList& segments) {
  Cgal arrangement;
  return build(arrangement, segments);
}

Truth cgal_overlay(std::span<const Shapes> layers) {
  const SegmentList segments = segments_of(layers);
  Cgal arrangement;
  Truth truth{build(arrangement, segments), {}};
  std::map<Cgal::Face_const_handle, mpq_class> areas;
  for (const auto h : arrangement.halfedge_handles()) {
    const Point& a = h->source()->point();
    const Point& b = h->target()->point();
    if (!h->face()->is_unbounded()) areas[h->face()] += (a.x() * b.y() - b.x() * a.y()) / 2;
  }
  for (const auto& [face, area] : areas) {
    const Point inside = point_in(face, segments);
    std::vector<std::uint32_t> cover;
    std::uint32_t number = 0;
    for (const Shapes& layer : layers) {
      for (std::uint32_t f = 0; f < layer.feature_count(); ++f, ++number) {
        if (covers(layer, f, inside)) cover.push_back(number);
      }
    }
    if (!cover.empty()) truth.areas[cover] += area;
  }
  return truth;
}

}  // namespace acetate::test
