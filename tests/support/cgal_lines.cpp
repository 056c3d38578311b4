#include <CGAL/Arr_linear_traits_2.h>
#include <CGAL/Arrangement_2.h>
#include <CGAL/Simple_cartesian.h>
#include <CGAL/gmpxx.h>

#include "support/truth.hpp"

namespace acetate::test {

Counts cgal_counts(std::span<const Path> paths) {
  using Kernel = CGAL::Simple_cartesian<mpq_class>;
  using Traits = CGAL::Arr_linear_traits_2<Kernel>;
  const auto exact = [](XY p) { return Kernel::Point_2(mpq_class(p.x), mpq_class(p.y)); };
  std::vector<Traits::X_monotone_curve_2> curves;
  for (const Path& path : paths) {
    for (std::size_t i = 1; i < path.points.size(); ++i) {
      const Kernel::Point_2 a = exact(path.points[i - 1]);
      const Kernel::Point_2 b = exact(path.points[i]);
      if (a == b) continue;
      curves.push_back(path.open_start ? Traits::X_monotone_curve_2(Kernel::Line_2(a, b))
                       : path.open_end ? Traits::X_monotone_curve_2(Kernel::Ray_2(a, b))
                                       : Traits::X_monotone_curve_2(Kernel::Segment_2(a, b)));
    }
  }
  // All at once: inserting one line over another, CGAL 5.5 can leave a vertex where nothing meets.
  CGAL::Arrangement_2<Traits> arrangement;
  CGAL::insert(arrangement, curves.begin(), curves.end());
  for (const Path& path : paths) {
    if (!path.open_start) CGAL::insert_point(arrangement, exact(path.points[0]));
  }
  return {arrangement.number_of_vertices(), arrangement.number_of_edges(),
          arrangement.number_of_faces()};
}

}  // namespace acetate::test
