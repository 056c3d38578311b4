// The SQL functions that take single geometries, and the union aggregate.

#include "acetate/detail/overlay/geometry_builder.hpp"
#include "compute.hpp"
#include "geometry.hpp"

extern "C" {
#include <nodes/pg_list.h>
#include <utils/datum.h>
#include <utils/lsyscache.h>
}

namespace acetate::sql {
namespace {

/// Returns the whole result as WKB: a multi-geometry if it has one dimension, and otherwise a
/// collection of multi-geometries.
std::string as_one_geometry(const detail::OverlayResult& result, const Context& context) {
  using detail::Incidence;
  std::vector<std::string> parts;
  std::string nothing;
  detail::GeometryBuilder builder(result);
  const bool is_union = result.options.operation == Operation::union_;
  std::vector<detail::Rows> all = result.select(context);
  for (detail::Rows& rows : all) {
    if (all.size() > 1) rows.has_z = rows.has_m = false;  // A collection's parts must agree.
    std::vector<detail::Index> cells;
    for (detail::Index row = 0; row < rows.size(); ++row) {
      context.check();
      // In a union, a point or line that lies on a feature of higher dimension adds nothing.
      const auto incidences =
          rows.dimension == 2 ? std::span<const Incidence>()
                              : std::span(rows.incidences)
                                    .subspan(rows.sources.starts[row], rows.sources[row].size());
      if (!is_union || std::ranges::count(incidences, Incidence::own) == std::ssize(incidences))
        cells.insert(cells.end(), rows.cells[row].begin(), rows.cells[row].end());
    }
    std::ranges::sort(cells);
    const detail::Outline& outline = builder.build(rows, cells);
    if (!cells.empty() || nothing.empty())
      append_wkb(cells.empty() ? nothing : parts.emplace_back(), outline, multiple_type(outline));
  }
  if (parts.size() < 2) return parts.empty() ? nothing : parts.front();
  std::string wkb(1, 1);
  detail::append_bytes(wkb, std::array{static_cast<std::uint32_t>(detail::GeometryType::collection),
                                       static_cast<std::uint32_t>(parts.size())});
  for (const std::string& part : parts) wkb += part;
  return wkb;
}

/// Overlays values, and returns a value of the SQL function's return type. With `apart`, each value
/// is an input of its own; otherwise all values form one input.
Datum combine(FunctionCallInfo call, std::span<const Datum> values, bool apart,
              Operation operation) {
  Oid result_type = InvalidOid;
  server([&] { result_type = get_func_rettype(call->flinfo->fn_oid); });
  SpatialType type = SpatialType::of(result_type).value();
  const CappedMemory cap;
  Inputs inputs;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (apart || i == 0) inputs.add_layer();
    inputs.add(type.to_wkb(values[i]), type.is_geography(),
               [&] { return (apart ? "argument " : "value ") + std::to_string(i + 1); });
  }
  // The intersection of lines includes their crossing points, but that of polygons is only area.
  const bool has_paths = std::ranges::any_of(
      inputs.layers, [](const Shapes& layer) { return layer.paths().size() > 0; });
  const std::vector<detail::Index> one_group(apart ? 0 : values.size(), 0);
  std::string wkb;
  compute(inputs.vertex_count(), [&](const Context& context) {
    const detail::OverlayResult result =
        inputs.overlay({.operation = operation,
                        .mode = RowMode::faces,
                        .measured = false,
                        .contacts = has_paths && operation == Operation::intersection,
                        .planning = {.may_unite = !apart}},
                       context, one_group);
    wkb = as_one_geometry(result, context);
  });
  return type.from_wkb(std::move(wkb), inputs.srid.value());
}

Datum combine_two(FunctionCallInfo fcinfo, Operation operation) {
  return combine(fcinfo, std::array{PG_GETARG_DATUM(0), PG_GETARG_DATUM(1)}, true, operation);
}

}  // namespace
}  // namespace acetate::sql

using acetate::Operation;
using namespace acetate::sql;

ACETATE_SQL_FUNCTION(acetate_intersection) { return combine_two(fcinfo, Operation::intersection); }
ACETATE_SQL_FUNCTION(acetate_union) { return combine_two(fcinfo, Operation::union_); }
ACETATE_SQL_FUNCTION(acetate_difference) { return combine_two(fcinfo, Operation::difference); }
ACETATE_SQL_FUNCTION(acetate_symdiff) { return combine_two(fcinfo, Operation::symdiff); }

// The aggregate's state is a list of its values, in the server's memory.
ACETATE_SQL_FUNCTION(acetate_collect) {
  List* values = PG_ARGISNULL(0) ? NIL : reinterpret_cast<List*>(PG_GETARG_POINTER(0));
  MemoryContext lasting = nullptr;
  if (AggCheckCallContext(fcinfo, &lasting) == 0)
    throw acetate::Error(acetate::ErrorCode::usage, "not called by an aggregate");
  if (!PG_ARGISNULL(1)) {
    server([&] {
      MemoryContext before = MemoryContextSwitchTo(lasting);
      values = lappend(values, PG_DETOAST_DATUM_COPY(PG_GETARG_DATUM(1)));
      MemoryContextSwitchTo(before);
    });
  }
  fcinfo->isnull = values == NIL;
  return PointerGetDatum(values);
}

ACETATE_SQL_FUNCTION(acetate_unite) {
  const auto* list = reinterpret_cast<List*>(PG_GETARG_POINTER(0));
  std::vector<Datum> values;
  for (int i = 0; i < list_length(list); ++i) values.push_back(PointerGetDatum(list_nth(list, i)));
  return combine(fcinfo, values, false, Operation::union_);
}
