#include "acetate/engine/result/drawer.hpp"

#include <numbers>

#include "acetate/engine/result/trails.hpp"
#include "acetate/engine/rounding/bulges.hpp"

namespace acetate::detail {
namespace {

/// How far round from `from` to `to` a point of a circle is, from 0 to 1.
double part_of_arc(XY centre, XY from, XY to, XY p, bool anticlockwise) {
  const auto angle = [&](XY q) {
    const XY a{from.x - centre.x, from.y - centre.y};
    const XY b{q.x - centre.x, q.y - centre.y};
    const double turned =
        std::atan2(a.x * b.y - a.y * b.x, a.x * b.x + a.y * b.y) * (anticlockwise ? 1 : -1);
    return turned < 0 ? turned + 2 * std::numbers::pi : turned;
  };
  return angle(p) / angle(to);
}

}  // namespace

Drawer::Drawer(const Outcome& outcome) : map_(outcome.map), ruler_(map_.ruler()), tracer_(map_) {}

Outline Drawer::blank(const Map& map, const Rows& rows) {
  Outline outline;
  outline.dimension = rows.dimension;
  outline.is_curved = map.is_curved && rows.dimension > 0;
  outline.rings.has_z = rows.has_z;
  outline.rings.has_m = rows.has_m;
  return outline;
}

const Outline& Drawer::draw(const Rows& rows, std::span<const Index> cells) {
  if (rows.dimension == 2) return tracer_.trace(cells);
  if (outline_.dimension != rows.dimension) outline_ = blank(map_, rows);
  outline_.rings.clear();
  if (rows.dimension == 1) draw_lines(rows.steps, cells);
  if (rows.dimension == 0) draw_points(cells);
  return outline_;
}

void Drawer::draw_points(std::span<const Index> cells) {
  const Paths& paths = map_.paths;
  for (const Index cell : cells) {
    const Index item = cell < paths.size() ? paths.starts[cell] : no_index;
    const Vertex v = item != no_index ? map_.vertex_of_item[item] : Vertex{cell - paths.size()};
    outline_.rings.push(map_.coordinates[v], paths.value(item));
    outline_.rings.close();
  }
}

void Drawer::draw_lines(std::span<const Step> steps, std::span<const Index> cells) {
  Strings& lines = outline_.rings;
  const auto is_joined = [&](std::size_t c) {
    return c > 0 && c < cells.size() && cells[c] == cells[c - 1] + 1 &&
           continues(map_, steps, cells[c]) &&
           (map_.is_pole(map_.topology.origin(steps[cells[c]].along)) ||
            end_of(steps[cells[c - 1]].along) == start_of(steps[cells[c]].along));
  };
  // A line gets no vertex for what it merely crosses, unless a grid has bent it there.
  const auto is_one_stroke = [&](const Step& a, const Step& b) {
    if (a.item == no_index) return is_mere_extreme(map_, a.along, b.along);
    return a.item == b.item && map_.options.grid == 0 &&
           !map_.is_on_antimeridian(map_.topology.origin(b.along));
  };
  for (std::size_t c = 0; c < cells.size(); ++c) {
    const Step& step = steps[cells[c]];
    if (!is_joined(c) || (run_.empty() && lines.items.back() != start_of(step.along)))
      lines.push(start_of(step.along), value_at(step, start_of(step.along), true));
    run_.push_back(step.along);
    if (is_joined(c + 1) && is_one_stroke(step, steps[cells[c + 1]])) continue;

    const std::size_t first_new = lines.items.size();
    if (map_.is_curved) {
      append_run(map_, run_, lines);
    } else {
      lines.items.push_back(end_of(step.along));
    }
    run_.clear();
    for (std::size_t i = first_new; i < lines.items.size() && (lines.has_z || lines.has_m); ++i)
      lines.values.push_back(value_at(step, lines.items[i], false));
    if (is_joined(c + 1)) continue;
    if (lines.items.size() == lines.starts.back() + std::size_t{1})
      lines.push(lines.items.back(), lines.value(lines.starts.back()));
    lines.close();
  }
}

/// A line along the antimeridian is at -180, whichever way it runs.
XY Drawer::start_of(Halfedge h) const {
  const XY at = map_.start(h);
  return map_.is_on_antimeridian(edge(h)) ? XY{-180, at.y} : at;
}

/// `is_start` tells the two ends of a whole circle apart.
ZM Drawer::value_at(const Step& step, XY p, bool is_start) const {
  const Paths& paths = map_.paths;
  if (step.item == no_index || paths.values.empty()) return {};
  const Index last = step.item + (paths.is_middle(step.item + 1) ? 2 : 1);
  const XY from = paths.items[step.item];
  const XY to = paths.items[last];
  const auto is_at = [&](Index item) {
    return ruler_.place(p) == ruler_.place(map_.coordinates[map_.vertex_of_item[item]]);
  };
  if (is_at(step.item) && (is_start || !is_at(last))) return paths.value(step.item);
  if (is_at(last)) return paths.value(last);
  if (map_.is_arc(edge(step.along))) {
    const XY centre = map_.bulge(edge(step.along)).arc.centre;
    const XY middle = paths.items[step.item + 1];
    const bool anticlockwise = turning(map_, step.along) > 0;
    const double early = part_of_arc(centre, from, middle, p, anticlockwise);
    if (early <= 1) return paths.value(step.item, early);
    return paths.value(step.item + 1,
                       std::min(1.0, part_of_arc(centre, middle, to, p, anticlockwise)));
  }
  const double part = std::clamp(
      ruler_.foot(ruler_.place(from), ruler_.place(to), ruler_.place(p)).along, 0.0, 1.0);
  return {std::lerp(paths.value(step.item).z, paths.value(last).z, part),
          std::lerp(paths.value(step.item).m, paths.value(last).m, part)};
}

std::vector<std::string> draw_rows(const Outcome& outcome, const Rows& rows, Index begin, Index end,
                                   GeometryType (*type_of)(const Outline&),
                                   const Context& context) {
  std::vector<std::string> wkb(end - begin);
  PerWorker<Drawer> drawers;
  const auto draw = [&](Index i) {
    context.check();
    const Outline& outline = drawers.local(outcome).draw(rows, begin + i);
    append_wkb(wkb[i], outline, type_of(outline));
  };
  parallel_for(wkb.size(), draw, 256);
  return wkb;
}

}  // namespace acetate::detail
