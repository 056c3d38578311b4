#include "acetate/detail/shapes/arc_edges.hpp"

#include <numbers>

#include "acetate/detail/numeric/determinant.hpp"

namespace acetate::detail {

double turning_angle(const RoundedArrangement& map, Halfedge h) {
  if (!map.is_arc(edge(h))) return 0;
  const auto& [arc, is_upper] = map.arc_edge(edge(h));
  const XY a = map.start(h);
  const XY b = map.end(h);
  const double apothem =
      std::hypot(a.x / 2 + b.x / 2 - arc.centre.x, a.y / 2 + b.y / 2 - arc.centre.y);
  return (is_forward(h) == is_upper ? -2 : 2) *
         std::atan2(std::hypot(b.x - a.x, b.y - a.y) / 2, apothem);
}

double area_beyond_chord(const RoundedArrangement& map, Halfedge h) {
  if (!map.is_arc(edge(h))) return 0;
  const double angle = turning_angle(map, h);
  const double square = angle * angle;
  // This is angle - sin(angle). For a flat arc the subtraction would cancel, so a series is used.
  const double excess =
      square > 0.01
          ? angle - std::sin(angle)
          : angle * square / 6 * (1 - square / 20 * (1 - square / 42 * (1 - square / 72)));
  const double radius = map.arc_edge(edge(h)).arc.radius;
  return radius * excess * radius / 2;
}

double length_of(const RoundedArrangement& map, const Ruler& ruler, Halfedge h) {
  const double half = turning_angle(map, h) / 2;
  return ruler.length(map.start(h), map.end(h)) * (half == 0 ? 1 : half / std::sin(half));
}

bool is_monotone_split(const RoundedArrangement& map, Halfedge before, Halfedge after) {
  if (!map.is_arc(edge(before)) || !map.is_arc(edge(after))) return false;
  const Circular::Arc& arc = map.arc_edge(edge(before)).arc;
  const XY at = map.start(after);
  return arc == map.arc_edge(edge(after)).arc && at != arc.from && at != arc.to &&
         map.topology.degree(map.topology.origin(after)) == 2;
}

void append_run(const RoundedArrangement& map, std::span<const Halfedge> run, Strings& out) {
  const XY a = map.start(run.front());
  const XY b = map.end(run.back());
  double angle = 0;
  for (const Halfedge h : run) angle += turning_angle(map, h);
  if (angle != 0) {
    const Circular::Arc& arc = map.arc_edge(edge(run.front())).arc;
    // The height of the arc above its chord, as a signed fraction of the chord's length.
    const double sagitta = std::tan(angle / 4) / 2;
    const XY middle{a.x / 2 + b.x / 2 + (b.y - a.y) * sagitta,
                    a.y / 2 + b.y / 2 - (b.x - a.x) * sagitta};
    if (std::min(a, b) == arc.from && std::max(a, b) == arc.to) {
      out.push_middle(arc.middle);
    } else if (std::abs(angle) > 1.5 * std::numbers::pi) {
      // The ends are so close together that they would fix the circle poorly, so write two arcs.
      append_run(map, run.first(run.size() / 2), out);
      return append_run(map, run.subspan(run.size() / 2), out);
    } else if (orientation(a, middle, b) == sign_of_difference(angle, 0.0)) {
      out.push_middle(middle);
    }
  }
  if (b != out.items.back()) out.items.push_back(b);
}

}  // namespace acetate::detail
