#include <CGAL/Extended_cartesian.h>
#include <CGAL/Gmpq.h>
#include <CGAL/Nef_polyhedron_2.h>

#include "support/truth.hpp"

namespace acetate::test {

Counts cgal_nef_counts(std::span<const SetStep> steps) {
  using Nef = CGAL::Nef_polyhedron_2<CGAL::Extended_cartesian<CGAL::Gmpq>>;
  const auto exact = [](XY p) { return Nef::Point(p.x, p.y); };
  Nef set;
  for (const auto& [from, to, is_closed, operation] : steps) {
    const Nef half(Nef::Line(exact(from), exact(to)), is_closed ? Nef::INCLUDED : Nef::EXCLUDED);
    set = operation == '|'   ? set + half
          : operation == '&' ? set * half
          : operation == '-' ? set - half
                             : set ^ half;
  }
  // CGAL has a frame at infinity, with a face outside it.
  const auto map = set.explorer();
  Counts counts{0, 0, map.number_of_faces() - 1};
  for (auto v = map.vertices_begin(); v != map.vertices_end(); ++v)
    counts.vertices += map.is_standard(v) ? 1 : 0;
  for (auto h = map.halfedges_begin(); h != map.halfedges_end(); ++h)
    counts.edges += map.is_frame_edge(h) ? 0 : 1;
  counts.edges /= 2;
  return counts;
}

}  // namespace acetate::test
