// CGAL's arrangements with its exact kernel, on one thread.
//
//   cgal_overlay A B    builds the arrangement of each layer and overlays the two
//   cgal_overlay        times CGAL and Acetate at the same library calls, on random segments

#include <CGAL/Arr_landmarks_point_location.h>
#include <CGAL/Arr_overlay_2.h>
#include <CGAL/Arr_segment_traits_2.h>
#include <CGAL/Arr_trapezoid_ric_point_location.h>
#include <CGAL/Arrangement_2.h>
#include <CGAL/Exact_predicates_exact_constructions_kernel.h>
#include <oneapi/tbb/global_control.h>

#include <random>

#include "acetate/engine/acetate.hpp"
#include "stopwatch.hpp"

namespace {

using namespace acetate;
using Kernel = CGAL::Exact_predicates_exact_constructions_kernel;
using Traits = CGAL::Arr_segment_traits_2<Kernel>;
using Theirs = CGAL::Arrangement_2<Traits>;
using Ours = Arrangement<Plane>;

Traits::Curve_2 segment(XY a, XY b) { return {{a.x, a.y}, {b.x, b.y}}; }

void build(Theirs& arrangement, const Shapes& layer) {
  std::vector<std::pair<XY, XY>> ends;
  for (std::uint32_t r = 0; r < layer.ring_count(); ++r) {
    const auto ring = layer.ring(r);
    for (std::size_t i = 0; i < ring.size(); ++i)
      ends.emplace_back(std::minmax(ring[i], ring[(i + 1) % ring.size()]));
  }
  std::ranges::sort(ends);
  ends.erase(std::unique(ends.begin(), ends.end()), ends.end());
  std::vector<Traits::Curve_2> curves;
  for (const auto& [a, b] : ends) {
    if (a != b) curves.push_back(segment(a, b));
  }
  CGAL::insert(arrangement, curves.begin(), curves.end());
}

void overlay_layers(const Shapes& a, const Shapes& b) {
  bench::Stopwatch watch;
  std::array<Theirs, 3> maps;
  build(maps[0], a);
  build(maps[1], b);
  CGAL::overlay(maps[0], maps[1], maps[2]);
  std::printf("overlay %.3f s, %zu faces\n", watch.lap(), maps[2].number_of_faces());
  std::fflush(stdout);
  std::_Exit(0);
}

/// Short segments in the unit square, each crossing about five others.
struct Segments {
  Segments(std::size_t count, unsigned seed) {
    std::mt19937 random(seed);
    std::uniform_real_distribution<double> unit(0, 1);
    const double reach = 7 / std::sqrt(count);
    while (ours.size() < count) {
      const XY a{unit(random), unit(random)};
      const XY b{a.x + reach * (unit(random) - 0.5), a.y + reach * (unit(random) - 0.5)};
      ours.push_back({a, b});
      theirs.push_back(segment(a, b));
    }
  }

  std::vector<Path> ours;
  std::vector<Traits::Curve_2> theirs;
};

/// Each side returns a count, and the two must agree.
void race(const char* task, const std::function<std::size_t()>& ours,
          const std::function<std::size_t()>& theirs) {
  bench::Stopwatch watch;
  const std::size_t our_count = ours();
  const double our_time = watch.lap();
  if (theirs() != our_count) throw std::logic_error(std::string("the answers differ: ") + task);
  std::printf("%s;%.3f;%.3f\n", task, our_time, watch.lap());
}

template <class TheirLocator>
void race_location(const char* task, Locator& ours, const Theirs& arrangement, std::size_t count) {
  const TheirLocator theirs(arrangement);
  const Segments points(count, 3);
  const auto count_outside = [&](auto is_outside) {
    return [&, is_outside] {
      return std::ranges::count_if(points.ours, is_outside,
                                   [](const Path& p) { return p.points[0]; });
    };
  };
  race(task, count_outside([&](XY p) { return ours.locate(p) == Location(Face{0}); }),
       count_outside([&](XY p) {
         const auto found = theirs.locate({p.x, p.y});
         const auto* face = boost::get<Theirs::Face_const_handle>(&found);
         return face != nullptr && (*face)->is_unbounded();
       }));
}

void race_library() {
  const tbb::global_control one_thread(tbb::global_control::max_allowed_parallelism, 1);
  const std::array inputs = {Segments(50000, 1), Segments(50000, 2)};
  std::array<Ours, 4> ours;
  std::array<Theirs, 4> theirs;
  race(
      "bulk construction, 2 x 50,000 segments",
      [&] {
        return ours[0].insert_all(inputs[0].ours), ours[1].insert_all(inputs[1].ours),
               ours[1].face_count();
      },
      [&] {
        for (const std::size_t i : {0U, 1U})
          CGAL::insert(theirs[i], inputs[i].theirs.begin(), inputs[i].theirs.end());
        return theirs[1].number_of_faces();
      });
  race(
      "overlay of the two",
      [&] {
        return (ours[2] = overlay(ours[0], ours[1], [](auto, auto) { return Nothing(); }))
            .face_count();
      },
      [&] { return CGAL::overlay(theirs[0], theirs[1], theirs[2]), theirs[2].number_of_faces(); });
  const Segments few(5000, 4);
  race(
      "incremental insertion, 5,000 segments",
      [&] {
        for (const Path& path : few.ours) ours[3].insert(path);
        return ours[3].face_count();
      },
      [&] {
        for (const auto& curve : few.theirs) CGAL::insert(theirs[3], curve);
        return theirs[3].number_of_faces();
      });
  race_location<CGAL::Arr_walk_along_line_point_location<Theirs>>(
      "2,000 points, no index", *walk_locator(ours[0]), theirs[0], 2000);
  race_location<CGAL::Arr_landmarks_point_location<Theirs>>(
      "100,000 points, landmarks", *landmark_locator(ours[0]), theirs[0], 100000);
  race_location<CGAL::Arr_trapezoid_ric_point_location<Theirs>>(
      "100,000 points, trapezoids", *trapezoid_locator(ours[3]), theirs[3], 100000);
}

}  // namespace

int main(int argc, char** argv) {
  argc == 3 ? overlay_layers(bench::read_shapes(argv[1]), bench::read_shapes(argv[2]))
            : race_library();
}
