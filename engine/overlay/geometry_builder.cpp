// Turns the cells of a row into coordinates, in time linear in their number. Polygons are left to
// `PolygonBuilder`.
//
// The steps of a line row are already in order, so a linestring goes on for as long as each step
// continues the step before. Consecutive half-edges of one input segment or arc are written as one,
// so a line gains vertices only where it is cut. Z and M are copied at input vertices, and
// interpolated along the input segment or arc elsewhere.

#include "acetate/detail/overlay/geometry_builder.hpp"

#include <numbers>

#include "acetate/detail/overlay/merge_lines.hpp"
#include "acetate/detail/shapes/arc_edges.hpp"

namespace acetate::detail {
namespace {

/// The angle from `from` to `p` round a circle, as a fraction of the angle from `from` to `to`. It
/// is above 1 if `p` lies beyond `to`.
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
    : map_(result.map), ruler_(map_.ruler()), polygons_(map_) {}

Outline GeometryBuilder::blank(const RoundedArrangement& map, const Rows& rows) {
  Outline outline;
  outline.dimension = rows.dimension;
  outline.is_curved = map.is_curved && rows.dimension > 0;
  outline.rings.has_z = rows.has_z;
  outline.rings.has_m = rows.has_m;
  return outline;
}

const Outline& GeometryBuilder::build(const Rows& rows, std::span<const Index> cells) {
  if (rows.dimension == 2) return polygons_.build(cells);
  if (outline_.dimension != rows.dimension) outline_ = blank(map_, rows);
  outline_.rings.clear();
  if (rows.dimension == 1) build_lines(rows.steps, cells);
  if (rows.dimension == 0) build_points(cells);
  return outline_;
}

void GeometryBuilder::build_points(std::span<const Index> cells) {
  const Paths& paths = map_.paths;
  for (const Index cell : cells) {
    const Index position = cell < paths.size() ? paths.starts[cell] : no_index;
    const Vertex v = position != no_index ? map_.vertex_at[position] : Vertex{cell - paths.size()};
    outline_.rings.push(map_.coordinates[v], paths.value(position));
    outline_.rings.close();
  }
}

void GeometryBuilder::build_lines(std::span<const LineStep> steps, std::span<const Index> cells) {
  Strings& lines = outline_.rings;
  // A line gets no vertex where it only crosses another edge, unless a grid may have bent it there.
  const auto is_same_segment = [&](const LineStep& a, const LineStep& b) {
    if (a.position == no_index) return is_monotone_split(map_, a.along, b.along);
    return a.position == b.position && map_.options.grid == 0 &&
           !map_.is_on_antimeridian(map_.topology.origin(b.along));
  };
  for (std::size_t c = 0; c < cells.size(); ++c) {
    const LineStep& step = steps[cells[c]];
    const bool goes_on = c + 1 < cells.size() && cells[c + 1] == cells[c] + 1 &&
                         continues(map_, steps, cells[c + 1]) &&
                         !is_cut_between(step.along, steps[cells[c + 1]].along);
    if (step.along == none<Halfedge>) {
      build_isolated(step.position);
    } else {
      run_.push_back(step.along);
      if (goes_on && is_same_segment(step, steps[cells[c + 1]])) continue;
      build_run(step);
    }
    if (goes_on) continue;
    // A linestring needs two vertices, even if rounding has left it no length.
    if (lines.items.size() == lines.starts.back() + std::size_t{1})
      lines.push(lines.items.back(), lines.value(lines.starts.back()));
    lines.close();
  }
}

/// Whether a line jumps from one side of the flat map to the other between two consecutive
/// half-edges.
bool GeometryBuilder::is_cut_between(Halfedge before, Halfedge after) const {
  return map_.surface == Surface::sphere && !map_.is_pole(map_.topology.origin(after)) &&
         end_of(before) != start_of(after);
}

/// Appends a vertex to the current line, unless it repeats the last vertex in x, y, Z and M.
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

/// Appends, at the point `at`, the input vertices just before `position` that have the same x and
/// y.
///
/// A line may stay in one place while its Z or M changes, as a pipe does where it drops. Such
/// vertices are written with the segment after them or, at the end of a line, with the segment
/// before.
void GeometryBuilder::repeats_before(Index position, XY at) {
  const Paths& paths = map_.paths;
  Index first = position;
  while (first > paths.starts[map_.path_at[position]] &&
         paths.items[first - 1] == paths.items[position])
    --first;
  for (; first < position; ++first) extend(at, paths.value(first));
}

/// Appends, at the point `at`, the input vertices after `position` if the line ends without moving
/// again.
void GeometryBuilder::repeats_after(Index position, XY at) {
  const Paths& paths = map_.paths;
  const Index end = paths.starts[map_.path_at[position] + 1];
  Index next = position;
  while (next < end && paths.items[next] == paths.items[position]) ++next;
  while (next == end && ++position < end) extend(at, paths.value(position));
}

/// Copies the run of isolated segments that starts at the position `first` from the input.
void GeometryBuilder::build_isolated(Index first) {
  const Paths& paths = map_.paths;
  Index last = first;
  while (map_.is_isolated(last)) ++last;
  while (paths.items[last - 1] == paths.items[last]) --last;
  repeats_before(first, paths.items[first]);
  for (Index i = first; i <= last; ++i) extend(paths.items[i], paths.value(i));
  repeats_after(last, paths.items[last]);
}

/// Appends the half-edges in `run_` as one segment or arc. `last` is the step of the last
/// half-edge.
void GeometryBuilder::build_run(const LineStep& last) {
  Strings& lines = outline_.rings;
  const bool has_values = last.position != no_index && (lines.has_z || lines.has_m);
  if (has_values && map_.topology.origin(run_.front()) == map_.vertex_at[last.position])
    repeats_before(last.position, start_of(run_.front()));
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
  const Index end = map_.paths.segment_end(last.position);
  if (map_.topology.target(last.along) == map_.vertex_at[end])
    repeats_after(end, lines.items.back());
}

/// Where a half-edge of a line starts. A line along the antimeridian is written at -180, whichever
/// way it runs.
XY GeometryBuilder::start_of(Halfedge h) const {
  const XY at = map_.start(h);
  return map_.is_on_antimeridian(edge(h)) ? XY{-180, at.y} : at;
}

/// The Z and M at the point `p` of a step's input segment or arc. `is_start` tells the two ends of
/// a full circle apart.
ZM GeometryBuilder::value_at(const LineStep& step, XY p, bool is_start) const {
  const Paths& paths = map_.paths;
  if (step.position == no_index || paths.values.empty()) return {};
  const Index last = paths.segment_end(step.position);
  const XY from = paths.items[step.position];
  const XY to = paths.items[last];
  const auto is_at = [&](Index position) {
    return ruler_.place(p) == ruler_.place(map_.coordinates[map_.vertex_at[position]]);
  };
  if (is_at(step.position) && (is_start || !is_at(last))) return paths.value(step.position);
  if (is_at(last)) return paths.value(last);
  if (map_.is_arc(edge(step.along))) {
    const XY centre = map_.arc_edge(edge(step.along)).arc.centre;
    const XY middle = paths.items[step.position + 1];
    const bool anticlockwise = turning_angle(map_, step.along) > 0;
    const double early = part_of_arc(centre, from, middle, p, anticlockwise);
    if (early <= 1) return paths.value(step.position, early);
    return paths.value(step.position + 1,
                       std::min(1.0, part_of_arc(centre, middle, to, p, anticlockwise)));
  }
  const double part = std::clamp(
      ruler_.foot(ruler_.place(from), ruler_.place(to), ruler_.place(p)).along, 0.0, 1.0);
  return {std::lerp(paths.value(step.position).z, paths.value(last).z, part),
          std::lerp(paths.value(step.position).m, paths.value(last).m, part)};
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
