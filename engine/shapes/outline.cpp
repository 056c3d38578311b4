#include "acetate/detail/shapes/outline.hpp"

#include <array>

namespace acetate::detail {
namespace {

using enum GeometryType;

/// Adds the codes for Z and M to a type, if the strings have those values.
GeometryType with_values(GeometryType type, const Strings& strings) {
  return GeometryType{static_cast<std::uint32_t>(type) + (strings.has_z ? 1000 : 0) +
                      (strings.has_m ? 2000 : 0)};
}

class WkbWriter {
 public:
  WkbWriter(std::string& out, const Outline& outline)
      : out_(out), outline_(outline), strings_(outline.rings) {}

  void header(GeometryType type, std::size_t count) {
    out_.push_back(1);
    append_bytes(out_, with_values(type, strings_));
    if (type != point) append_bytes(out_, static_cast<std::uint32_t>(count));
  }

  void part(std::size_t number) {
    if (outline_.dimension < 2) return curve(number);
    const std::size_t first = outline_.polygon_starts[number];
    const std::size_t end = outline_.polygon_starts[number + 1];
    header(outline_.is_curved ? curve_polygon : polygon, end - first);
    for (std::size_t r = first; r < end; ++r) {
      if (outline_.is_curved) {
        curve(r);
        continue;
      }
      append_bytes(out_, static_cast<std::uint32_t>(strings_[r].size()));
      vertices(strings_.starts[r], strings_.starts[r + 1]);
    }
  }

 private:
  void vertices(Index begin, Index end) {
    if (!strings_.has_z && !strings_.has_m) {
      out_.append(reinterpret_cast<const char*>(&strings_.items[begin]),
                  (end - begin) * sizeof(XY));
      return;
    }
    for (Index i = begin; i < end; ++i) {
      append_bytes(out_, strings_.items[i]);
      if (strings_.has_z) append_bytes(out_, strings_.value(i).z);
      if (strings_.has_m) append_bytes(out_, strings_.value(i).m);
    }
  }

  /// Writes a point, a LineString or a CircularString. A string that mixes segments and arcs
  /// becomes a CompoundCurve, with a part for each run of either kind.
  void curve(std::size_t string) {
    const Index last = strings_.starts[string + 1] - 1;
    std::vector<Index> runs = {strings_.starts[string]};
    for (Index i = runs[0]; outline_.is_curved && i < last; i = strings_.segment_end(i)) {
      if (strings_.is_middle(i + 1) != strings_.is_middle(runs.back() + 1)) runs.push_back(i);
    }
    runs.push_back(last);
    if (runs.size() > 2) header(compound_curve, runs.size() - 1);
    for (std::size_t r = 0; r + 1 < runs.size(); ++r) {
      header(outline_.dimension == 0           ? point
             : strings_.is_middle(runs[r] + 1) ? arcs
                                               : line,
             runs[r + 1] - runs[r] + 1);
      vertices(runs[r], runs[r + 1] + 1);
    }
  }

  std::string& out_;
  const Outline& outline_;
  const Strings& strings_;
};

/// Picks the type for the outline's dimension, from the straight or the curved types.
GeometryType choose(const Outline& outline, std::array<GeometryType, 3> straight,
                    std::array<GeometryType, 3> curved) {
  return with_values(
      (outline.is_curved ? curved : straight).at(static_cast<std::size_t>(outline.dimension)),
      outline.rings);
}

}  // namespace

GeometryType single_type(const Outline& outline) {
  return choose(outline, {point, line, polygon}, {point, compound_curve, curve_polygon});
}

GeometryType multiple_type(const Outline& outline) {
  return choose(outline, {multipoint, multiline, multipolygon},
                {multipoint, multicurve, multisurface});
}

GeometryType plainest_type(const Outline& outline) {
  return outline.part_count() == 1 ? single_type(outline) : multiple_type(outline);
}

void append_wkb(std::string& out, const Outline& outline, GeometryType type) {
  if (out.empty()) out.reserve(outline.rings.items.size() * sizeof(XY) + 32);
  WkbWriter writer(out, outline);
  if (type != single_type(outline)) writer.header(flat(type), outline.part_count());
  for (std::size_t part = 0; part < outline.part_count(); ++part) writer.part(part);
}

}  // namespace acetate::detail
