// The functions that take single geometries, and the aggregate.

#include "acetate/engine/overlay/rows.hpp"
#include "acetate/engine/rounding/tracer.hpp"
#include "geometry.hpp"

extern "C" {
#include <nodes/pg_list.h>
#include <utils/datum.h>
#include <utils/lsyscache.h>
}

namespace acetate::sql {
namespace {

/// All the ground that the operation keeps, as one multipolygon of the function's result type. Each
/// value is an input of its own if `apart`.
Datum combine(FunctionCallInfo call, std::span<const Datum> values, bool apart,
              Operation operation) {
  Oid result = InvalidOid;
  server([&] { result = get_func_rettype(call->flinfo->fn_oid); });
  SpatialType type = SpatialType::of(result).value();
  const CappedMemory cap;
  Inputs inputs;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (apart || i == 0) inputs.add_layer();
    inputs.add(type.to_wkb(values[i]), type.is_geography(),
               [&] { return (apart ? "argument " : "value ") + std::to_string(i + 1); });
  }
  std::string wkb;
  compute(inputs.vertex_count(), [&](const Context& context) {
    const detail::Map map = inputs.overlay({.measured = false}, context).map;
    std::vector<detail::Index> kept;
    for (const Face face : detail::live<Face>(map.topology)) {
      if (!named_features(operation, map.covers[face], map.features).empty())
        kept.push_back(index(face));
    }
    append_wkb(wkb, detail::Tracer(map).trace(kept), detail::GeometryType::multipolygon);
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
