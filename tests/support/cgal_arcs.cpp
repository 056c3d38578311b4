#include <CGAL/Arr_circle_segment_traits_2.h>
#include <CGAL/Arrangement_2.h>
#include <CGAL/Gmpq.h>
#include <CGAL/Simple_cartesian.h>

#include "support/truth.hpp"

namespace acetate::test {

Counts cgal_arc_counts(std::span<const Path> paths) {
  using Kernel = CGAL::Simple_cartesian<CGAL::Gmpq>;
  using Traits = CGAL::Arr_circle_segment_traits_2<Kernel>;
  std::vector<Traits::Curve_2> curves;
  std::vector<Traits::Point_2> starts;
  for (const Path& path : paths) {
    std::vector<Kernel::Point_2> p;
    for (const XY at : path.points) p.emplace_back(at.x, at.y);
    if (p.size() == 2) {
      curves.emplace_back(p[0], p[1]);
    } else if (p[0] != p[2]) {
      curves.emplace_back(p[0], p[1], p[2]);
    } else {
      // We also keep a vertex where a circle was started.
      const Kernel::Circle_2 circle(p[0], p[1]);
      const Traits::Point_2 start(p[0].x(), p[0].y());
      curves.emplace_back(circle);
      starts.push_back(start);
    }
  }
  CGAL::Arrangement_2<Traits> arrangement;
  CGAL::insert(arrangement, curves.begin(), curves.end());
  Counts counts{arrangement.number_of_vertices(), arrangement.number_of_edges(),
                arrangement.number_of_faces()};
  std::vector<Traits::Point_2> vertices;
  for (auto v = arrangement.vertices_begin(); v != arrangement.vertices_end(); ++v)
    vertices.push_back(v->point());
  for (const Traits::Point_2& start : starts) {
    if (std::ranges::any_of(vertices, [&](const auto& v) { return v.equals(start); })) continue;
    vertices.push_back(start);
    ++counts.vertices;
    ++counts.edges;
  }
  return counts;
}

}  // namespace acetate::test
