// The SQL functions that take queries and return rows.

#include <utility>

#include "acetate/detail/overlay/borders.hpp"
#include "acetate/detail/overlay/geometry_builder.hpp"
#include "acetate/detail/overlay/faults.hpp"
#include "compute.hpp"
#include "query.hpp"
#include "result_set.hpp"

extern "C" {
#include <catalog/pg_type.h>
}

namespace acetate::sql {
namespace {

using detail::HistoryEntry;
using detail::Index;
using detail::OverlayOptions;
using detail::Rows;

template <class Enum, std::size_t count>
Enum choice(const std::array<std::string_view, count>& names, Datum argument,
            const std::string& what) {
  const std::string text = text_of(argument);
  if (const auto found = named<Enum>(names, text)) return *found;
  std::string message = "'" + text + "' is no " + what + "; use one of:";
  for (const std::string_view name : names) message.append(" ").append(name);
  throw Error(ErrorCode::usage, message);
}

/// Reads grid, tolerance, min_area and min_width, which are the arguments from `first` on.
OverlayOptions precision_of(FunctionCallInfo fcinfo, int first) {
  return {.map = {.grid = PG_GETARG_FLOAT8(first), .tolerance = PG_GETARG_FLOAT8(first + 1)},
          .slivers = {PG_GETARG_FLOAT8(first + 2), PG_GETARG_FLOAT8(first + 3)}};
}

/// Reads the arguments of `acetate.overlay` that follow its queries.
OverlayOptions overlay_options(FunctionCallInfo fcinfo, int first) {
  OverlayOptions options = precision_of(fcinfo, first + 2);
  options.operation = choice<Operation>(operation_names, PG_GETARG_DATUM(first), "operation");
  options.mode = choice<RowMode>(row_mode_names, PG_GETARG_DATUM(first + 1), "row mode");
  options.slivers.fill_gaps = PG_GETARG_BOOL(first + 6);
  options.contacts = PG_GETARG_BOOL(first + 7);
  options.planning = detail::Planning::for_rows();
  if (options.slivers.fill_gaps && options.slivers.min_area == 0 && options.slivers.min_width == 0)
    throw Error(ErrorCode::usage, "fill_gaps needs min_area or min_width, to say which gaps");
  return options;
}

/// Overlays the geometries of some queries, and returns rows whose last column is a geometry.
class QueryOverlay {
 public:
  QueryOverlay(FunctionCallInfo fcinfo, const std::vector<std::string>& queries,
               OverlayOptions options)
      : out(fcinfo), geometry_(SpatialType::of(out.last_type()).value()) {
    for (const std::string& query : queries) {
      const auto own = read_query(query, inputs_);
      ids.insert(ids.end(), own.begin(), own.end());
    }
    if (options.measured || options.slivers || options.map.snaps())
      options.map.ellipsoid = geometry_.ellipsoid_of(inputs_.srid.value_or(0));
    vertices_ = inputs_.vertex_count();
    run([&](const Context& context) { result = inputs_.overlay(options, context); });
  }

  void run(const std::function<void(const Context&)>& work) const { compute(vertices_, work); }

  void require_polygons() const {
    const auto& others = result.map.paths.features;
    if (others.empty()) return;
    throw Error(ErrorCode::input, "id " + std::to_string(ids[others.front()]) +
                                      " has points or lines, and a coverage has only polygons");
  }

  /// Adds rows to the result set. `put_columns(row)` puts the columns before the geometry. The
  /// backend stores one batch of rows while the engine builds the geometry of the next batch.
  template <class PutColumns>
  void add_rows(const Rows& rows, PutColumns put_columns) {
    constexpr Index at_once = 1 << 14;
    std::vector<std::string> built;
    for (Index first = 0; first < rows.size() + at_once; first += at_once) {
      std::vector<std::string> last = std::exchange(built, {});
      const auto build = [&](const Context& context) {
        built = build_wkb(result, rows, std::min(first, rows.size()),
                          std::min(first + at_once, rows.size()), detail::multiple_type, context);
      };
      compute(vertices_, build, [&] {
        for (Index i = 0; i < last.size(); ++i) {
          out.add([&] {
            put_columns(first - at_once + i);
            out.put(geometry_.from_wkb(std::move(last[i]), inputs_.srid.value_or(0)));
          });
        }
      });
    }
  }

  /// Returns all rows. Each has its number, then the columns that `put_columns(rows, row)` puts,
  /// then its geometry.
  template <class PutColumns>
  Datum return_rows(PutColumns put_columns) {
    report(result.map.invalid_features, "invalid polygons were read by the non-zero winding rule");
    report(result.map.vanished_features, "features have collapsed to nothing");
    std::int64_t id = 0;
    for (const Rows& rows : select()) {
      add_rows(rows, [&](Index row) {
        out.put(Int64GetDatum(++id));
        put_columns(rows, row);
      });
    }
    return 0;
  }

  [[nodiscard]] std::vector<Rows> select() const {
    std::vector<Rows> all;
    run([&](const Context& context) { all = result.select(context); });
    return all;
  }

  /// Puts two arrays: the input numbers and the ids of a row's sources.
  void put_sources(const Rows& rows, Index row) {
    out.put_each(rows.sources[row], INT4OID, [&](Index feature) {
      return Int32GetDatum(result.map.features.layer_of(feature) + 1);
    });
    out.put_each(rows.sources[row], INT8OID,
                 [&](Index feature) { return Int64GetDatum(ids[feature]); });
  }

  /// Puts the lowest id that a row has from an input, or NULL.
  void put_id(const Rows& rows, Index row, Index input) {
    const auto features = result.map.features.in_layer(rows.sources[row], input);
    const auto id = [&](Index feature) { return ids[feature]; };
    out.put(features.empty()
                ? std::nullopt
                : std::optional(Int64GetDatum(id(std::ranges::min(features, {}, id)))));
  }

  void put_history(const Rows& rows, Index row) {
    result.find_history(rows, row, entries_);
    const auto input_of = [&](const HistoryEntry& entry) {
      return result.map.features.layer_of(entry.feature);
    };
    std::ranges::sort(entries_, {}, [&](const HistoryEntry& entry) {
      return std::tuple(entry.absorbed, input_of(entry), ids[entry.feature]);
    });
    out.put_each(entries_, INT4OID,
                 [&](const HistoryEntry& entry) { return Int32GetDatum(input_of(entry) + 1); });
    out.put_each(entries_, INT8OID,
                 [&](const HistoryEntry& entry) { return Int64GetDatum(ids[entry.feature]); });
    out.put_each(entries_, FLOAT8OID,
                 [&](const HistoryEntry& entry) { return Float8GetDatum(entry.share); });
    out.put_each(entries_, FLOAT8OID,
                 [&](const HistoryEntry& entry) { return Float8GetDatum(entry.area); });
    out.put_each(entries_, FLOAT8OID,
                 [&](const HistoryEntry& entry) { return Float8GetDatum(entry.length); });
    out.put_each(entries_, BOOLOID,
                 [&](const HistoryEntry& entry) { return BoolGetDatum(entry.absorbed); });
    out.put(Float8GetDatum(rows.dimension == 2 ? result.size(rows, row) : 0));
  }

  CappedMemory cap;
  ResultSet out;
  detail::Array<std::int64_t> ids;
  detail::OverlayResult result;

 private:
  void report(std::span<const Index> features, const char* what) const {
    if (features.empty()) return;
    interruptible_server([&] {
      ereport(NOTICE,
              (errmsg("%zu %s; the first is id " INT64_FORMAT " of query %u", features.size(), what,
                      ids[features[0]], result.map.features.layer_of(features[0]) + 1)));
    });
  }

  SpatialType geometry_;
  Inputs inputs_;
  std::size_t vertices_ = 0;
  std::vector<HistoryEntry> entries_;
};

}  // namespace
}  // namespace acetate::sql

using namespace acetate::sql;

ACETATE_SQL_FUNCTION(acetate_overlay_two) {
  OverlayOptions options = overlay_options(fcinfo, 2);
  options.measured = false;
  QueryOverlay overlay(fcinfo, {text_of(PG_GETARG_DATUM(0)), text_of(PG_GETARG_DATUM(1))}, options);
  return overlay.return_rows([&](const Rows& rows, Index row) {
    for (const Index input : {0U, 1U}) overlay.put_id(rows, row, input);
  });
}

ACETATE_SQL_FUNCTION(acetate_overlay_many) {
  QueryOverlay overlay(fcinfo, texts_of(PG_GETARG_DATUM(0)), overlay_options(fcinfo, 1));
  return overlay.return_rows([&](const Rows& rows, Index row) { overlay.put_history(rows, row); });
}

ACETATE_SQL_FUNCTION(acetate_borders) {
  OverlayOptions options = overlay_options(fcinfo, 1);
  options.planning = {};  // Borders name the sources of every edge.
  QueryOverlay overlay(fcinfo, texts_of(PG_GETARG_DATUM(0)), options);
  const std::vector<Rows> all = overlay.select();
  if (all.front().dimension != 2)
    throw acetate::Error(acetate::ErrorCode::usage, "only polygons have borders");
  acetate::detail::Borders borders;
  overlay.run([&](const acetate::Context& context) {
    borders = find_borders(overlay.result.map, all.front(), context);
  });
  overlay.add_rows(borders.rows, [&](Index row) {
    for (const Index face : borders.sides[row])
      overlay.out.put(face == acetate::detail::no_index ? std::nullopt
                                                        : std::optional(Int64GetDatum(face + 1)));
    overlay.put_sources(borders.rows, row);
  });
  return 0;
}

ACETATE_SQL_FUNCTION(acetate_polygonize) {
  QueryOverlay overlay(
      fcinfo, {text_of(PG_GETARG_DATUM(0))},
      {.map = {.grid = PG_GETARG_FLOAT8(1), .tolerance = PG_GETARG_FLOAT8(2)}, .polygonize = true});
  return overlay.return_rows([&](const Rows& rows, Index row) {
    overlay.out.put_each(rows.sources[row], INT8OID,
                         [&](Index feature) { return Int64GetDatum(overlay.ids[feature]); });
  });
}

ACETATE_SQL_FUNCTION(acetate_clean) {
  OverlayOptions options = precision_of(fcinfo, 2);
  options.slivers.clean = true;
  options.slivers.max_gap = PG_GETARG_FLOAT8(1);
  QueryOverlay overlay(fcinfo, {text_of(PG_GETARG_DATUM(0))}, options);
  overlay.require_polygons();
  return overlay.return_rows([&](const Rows& rows, Index row) { overlay.put_id(rows, row, 0); });
}

ACETATE_SQL_FUNCTION(acetate_check) {
  using acetate::detail::Faults;
  QueryOverlay overlay(fcinfo, {text_of(PG_GETARG_DATUM(0))},
                       {.slivers = {.max_gap = PG_GETARG_FLOAT8(1)}});
  overlay.require_polygons();
  Faults faults;
  overlay.run(
      [&](const acetate::Context& context) { faults = find_faults(overlay.result, context); });
  overlay.add_rows(faults.rows, [&](Index row) {
    overlay.out.put_text(Faults::names.at(faults.kinds[row]));
    overlay.out.put_each(faults.rows.sources[row], INT8OID,
                         [&](Index feature) { return Int64GetDatum(overlay.ids[feature]); });
    for (const double number :
         {overlay.result.size(faults.rows, row), faults.places[row].x, faults.places[row].y})
      overlay.out.put(Float8GetDatum(number));
  });
  return 0;
}

ACETATE_SQL_FUNCTION(acetate_describe) {
  ResultSet out(fcinfo);
  int position = 0;
  for (const QueryColumn& column : describe_query(text_of(PG_GETARG_DATUM(0)))) {
    out.add([&] {
      const std::optional<SpatialType> spatial = SpatialType::of(column.type);
      out.put(Int32GetDatum(++position));
      out.put_text(column.name);
      out.put(spatial ? std::optional(BoolGetDatum(spatial->is_geography())) : std::nullopt);
    });
  }
  return 0;
}
