#pragma once

#include "acetate/detail/overlay/overlay_result.hpp"
#include "acetate/detail/shapes/polygon_builder.hpp"

namespace acetate::detail {

/// Builds the coordinates of rows of any dimension. Each thread needs its own builder.
class GeometryBuilder {
 public:
  explicit GeometryBuilder(const OverlayResult& result);

  /// An empty outline with the dimension, curvedness, Z and M that these rows have.
  static Outline blank(const RoundedArrangement& map, const Rows& rows);

  /// Builds a row, or any list of the rows' cells. The next call overwrites the result.
  const Outline& build(const Rows& rows, Index row) { return build(rows, rows.cells[row]); }
  const Outline& build(const Rows& rows, std::span<const Index> cells);

 private:
  void build_points(std::span<const Index> cells);
  void build_lines(std::span<const LineStep> steps, std::span<const Index> cells);
  void build_isolated(Index first);
  void build_run(const LineStep& last);
  void extend(XY p, ZM value);
  void repeats_before(Index position, XY at);
  void repeats_after(Index position, XY at);
  [[nodiscard]] bool is_cut_between(Halfedge before, Halfedge after) const;
  [[nodiscard]] XY start_of(Halfedge h) const;
  [[nodiscard]] XY end_of(Halfedge h) const { return start_of(twin(h)); }
  [[nodiscard]] ZM value_at(const LineStep& step, XY p, bool is_start) const;

  const RoundedArrangement& map_;
  Ruler ruler_;
  PolygonBuilder polygons_;
  std::vector<Halfedge> run_;  ///< The half-edges of the segment or arc being built.
  Outline outline_;
};

/// Builds the WKB of the rows from `begin` to just before `end`, on all threads. `type_of` chooses
/// the WKB type of each row.
std::vector<std::string> build_wkb(const OverlayResult& result, const Rows& rows, Index begin,
                                   Index end, GeometryType (*type_of)(const Outline&),
                                   const Context& context);

}  // namespace acetate::detail
