#include "acetate/detail/overlay/geometry_builder.hpp"

#include <numbers>

#include "acetate/detail/overlay/merge_lines.hpp"
#include "acetate/detail/shapes/arc_edges.hpp"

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

GeometryBuilder::GeometryBuilder(const OverlayResult& result)
    : map_(result.map), ruler_(map_.ruler()), tracer_(map_) {}

Outline GeometryBuilder::blank(const RoundedArrangement& map, const Rows& rows) {
  Outline outline;
  outline.dimension = rows.dimension;
  outline.is_curved = map.is_curved && rows.dimension > 0;
  outline.rings.has_z = rows.has_z;
  outline.rings.has_m = rows.has_m;
  return outline;
}

const Outline& GeometryBuilder::build(const Rows& rows, std::span<const Index> cells) {
  if (rows.dimension == 2) return tracer_.trace(cells);
  if (outline_.dimension != rows.dimension) outline_ = blank(map_, rows);
  outline_.rings.clear();
  if (rows.dimension == 1) build_lines(rows.steps, cells);
  if (rows.dimension == 0) build_points(cells);
  return outline_;
}

void GeometryBuilder::build_points(std::span<const Index> cells) {
  const Paths& paths = map_.paths;
  for (const Index cell : cells) {
    const Index item = cell < paths.size() ? paths.starts[cell] : no_index;
    const Vertex v = item != no_index ? map_.vertex_of_item[item] : Vertex{cell - paths.size()};
    outline_.rings.push(map_.coordinates[v], paths.value(item));
    outline_.rings.close();
  }
}

void GeometryBuilder::build_lines(std::span<const Step> steps, std::span<const Index> cells) {
  Strings& lines = outline_.rings;
  // A line gets no vertex for what it merely crosses, unless a grid has bent it there.
  const auto is_one_stroke = [&](const Step& a, const Step& b) {
    if (a.item == no_index) return is_mere_extreme(map_, a.along, b.along);
    return a.item == b.item && map_.options.grid == 0 &&
           !map_.is_on_antimeridian(map_.topology.origin(b.along));
  };
  for (std::size_t c = 0; c < cells.size(); ++c) {
    const Step& step = steps[cells[c]];
    const bool goes_on = c + 1 < cells.size() && cells[c + 1] == cells[c] + 1 &&
                         continues(map_, steps, cells[c + 1]) &&
                         !is_cut_between(step.along, steps[cells[c + 1]].along);
    if (step.along == none<Halfedge>) {
      build_isolated(step.item);
    } else {
      run_.push_back(step.along);
      if (goes_on && is_one_stroke(step, steps[cells[c + 1]])) continue;
      build_run(step);
    }
    if (goes_on) continue;
    if (lines.items.size() == lines.starts.back() + std::size_t{1})
      lines.push(lines.items.back(), lines.value(lines.starts.back()));
    lines.close();
  }
}

/// Whether the antimeridian parts two half-edges that follow each other.
bool GeometryBuilder::is_cut_between(Halfedge before, Halfedge after) const {
  return map_.surface == Surface::sphere && !map_.is_pole(map_.topology.origin(after)) &&
         end_of(before) != start_of(after);
}

void GeometryBuilder::extend(XY p, ZM value) {
  Strings& lines = outline_.rings;
  const auto last = static_cast<Index>(lines.items.size() - 1);
  const bool repeats = lines.items.size() > lines.starts.back() && lines.items.back() == p &&
                       (!(lines.has_z || lines.has_m) ||
                        std::bit_cast<std::array<std::uint64_t, 2>>(lines.value(last)) ==
                            std::bit_cast<std::array<std::uint64_t, 2>>(value));
  if (!repeats) lines.push(p, value);
}

// A line may stay in one place while its Z or M goes on, as a pipe does that drops. Such vertices
// go with the segment after them or, at the end of the line, with the one before.

void GeometryBuilder::lead_in(Index item, XY at) {
  const Paths& paths = map_.paths;
  Index first = item;
  while (first > paths.starts[map_.path_of_item[item]] &&
         paths.items[first - 1] == paths.items[item])
    --first;
  for (; first < item; ++first) extend(at, paths.value(first));
}

void GeometryBuilder::lead_out(Index item, XY at) {
  const Paths& paths = map_.paths;
  const Index end = paths.starts[map_.path_of_item[item] + 1];
  Index next = item;
  while (next < end && paths.items[next] == paths.items[item]) ++next;
  while (next == end && ++item < end) extend(at, paths.value(item));
}

void GeometryBuilder::build_isolated(Index first) {
  const Paths& paths = map_.paths;
  Index last = first;
  while (map_.is_quiet(last)) ++last;
  while (paths.items[last - 1] == paths.items[last]) --last;
  lead_in(first, paths.items[first]);
  for (Index item = first; item <= last; ++item) extend(paths.items[item], paths.value(item));
  lead_out(last, paths.items[last]);
}

void GeometryBuilder::build_run(const Step& last) {
  Strings& lines = outline_.rings;
  const bool has_values = last.item != no_index && (lines.has_z || lines.has_m);
  if (has_values && map_.topology.origin(run_.front()) == map_.vertex_of_item[last.item])
    lead_in(last.item, start_of(run_.front()));
  extend(start_of(run_.front()), value_at(last, start_of(run_.front()), true));
  const std::size_t first_new = lines.items.size();
  if (map_.is_curved) {
    append_run(map_, run_, lines);
  } else {
    lines.items.push_back(end_of(last.along));
  }
  run_.clear();
  for (std::size_t i = first_new; i < lines.items.size() && (lines.has_z || lines.has_m); ++i)
    lines.values.push_back(value_at(last, lines.items[i], false));
  if (!has_values) return;
  const Index end = map_.paths.segment_end(last.item);
  if (map_.topology.target(last.along) == map_.vertex_of_item[end])
    lead_out(end, lines.items.back());
}

/// A line along the antimeridian is at -180, whichever way it runs.
XY GeometryBuilder::start_of(Halfedge h) const {
  const XY at = map_.start(h);
  return map_.is_on_antimeridian(edge(h)) ? XY{-180, at.y} : at;
}

/// `is_start` tells the two ends of a whole circle apart.
ZM GeometryBuilder::value_at(const Step& step, XY p, bool is_start) const {
  const Paths& paths = map_.paths;
  if (step.item == no_index || paths.values.empty()) return {};
  const Index last = paths.segment_end(step.item);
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

std::vector<std::string> build_wkb(const OverlayResult& result, const Rows& rows, Index begin,
                                   Index end, GeometryType (*type_of)(const Outline&),
                                   const Context& context) {
  std::vector<std::string> wkb(end - begin);
  PerWorker<GeometryBuilder> builders;
  const auto build = [&](Index i) {
    context.check();
    const Outline& outline = builders.local(result).build(rows, begin + i);
    append_wkb(wkb[i], outline, type_of(outline));
  };
  parallel_for(wkb.size(), build, 256);
  return wkb;
}

}  // namespace acetate::detail
