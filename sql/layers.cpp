// The functions that take queries and return rows.

#include "acetate/engine/overlay/rows.hpp"
#include "acetate/engine/rounding/tracer.hpp"
#include "query.hpp"

extern "C" {
#include <catalog/pg_type.h>
#include <funcapi.h>
#include <miscadmin.h>
#include <utils/array.h>
#include <utils/builtins.h>
#include <utils/memutils.h>
}

namespace acetate::sql {
namespace {

using detail::Index;

/// The rows that a function returns. Those beyond `work_mem` go to disk.
class ResultSet {
 public:
  explicit ResultSet(FunctionCallInfo call)
      : info_(reinterpret_cast<ReturnSetInfo*>(call->resultinfo)) {
    server([&] {
      InitMaterializedSRF(call, 0);
      row_memory_ =
          AllocSetContextCreate(CurrentMemoryContext, "acetate row", ALLOCSET_DEFAULT_SIZES);
    });
  }

  [[nodiscard]] Oid last_type() const {
    return TupleDescAttr(info_->setDesc, info_->setDesc->natts - 1)->atttypid;
  }

  /// `fill()` calls `put` for each column. What it allocates in the server is freed after the row.
  template <class Fill>
  void add(Fill fill) {
    MemoryContext before = MemoryContextSwitchTo(row_memory_);
    column_ = 0;
    fill();
    server([&] {
      tuplestore_putvalues(info_->setResult, info_->setDesc, values_.data(), nulls_.data());
      MemoryContextSwitchTo(before);
      MemoryContextReset(row_memory_);
      CHECK_FOR_INTERRUPTS();
    });
  }

  void put(std::optional<Datum> value) {
    values_.at(column_) = value.value_or(0);
    nulls_.at(column_++) = !value;
  }

  void put_array(std::vector<Datum>& items, Oid type) {
    ArrayType* array = nullptr;
    const bool is_small = type == INT4OID;
    server([&] {
      array = construct_array(items.data(), static_cast<int>(items.size()), type, is_small ? 4 : 8,
                              true, is_small ? TYPALIGN_INT : TYPALIGN_DOUBLE);
    });
    put(PointerGetDatum(array));
  }

 private:
  ReturnSetInfo* info_;
  MemoryContext row_memory_ = nullptr;
  std::array<Datum, 8> values_{};
  std::array<bool, 8> nulls_{};
  std::size_t column_ = 0;
};

template <class Enum, std::size_t count>
Enum choice(const std::array<std::string_view, count>& names, Datum argument,
            const std::string& what) {
  const std::string text = text_of(argument);
  if (const auto found = named<Enum>(names, text)) return *found;
  std::string message = "'" + text + "' is no " + what + "; use one of:";
  for (const std::string_view name : names) message.append(" ").append(name);
  throw Error(ErrorCode::usage, message);
}

/// An overlay of queries. The operation, the row mode and the grid are the call's last three
/// arguments.
class QueryOverlay {
 public:
  QueryOverlay(FunctionCallInfo fcinfo, const std::vector<std::string>& queries, bool with_areas)
      : out(fcinfo), geometry_(SpatialType::of(out.last_type()).value()) {
    const auto operation =
        choice<Operation>(operation_names, PG_GETARG_DATUM(PG_NARGS() - 3), "operation");
    const auto mode = choice<RowMode>(row_mode_names, PG_GETARG_DATUM(PG_NARGS() - 2), "row mode");
    const double grid = PG_GETARG_FLOAT8(PG_NARGS() - 1);
    for (const std::string& query : queries) {
      const auto own = read_query(query, inputs_);
      ids.insert(ids.end(), own.begin(), own.end());
    }
    const auto ellipsoid =
        with_areas ? geometry_.ellipsoid_of(inputs_.srid.value_or(0)) : std::nullopt;
    compute(inputs_.vertex_count(), [&](const Context& context) {
      map = inputs_.make_map(grid, context);
      rows = select_rows(map.topology, map.covers, map.features, operation, mode, context);
      if (with_areas) areas = measure(map, ellipsoid);
    });
    if (map.invalid_features.empty()) return;
    const Index first = map.invalid_features.front();
    server([&] {
      ereport(NOTICE,
              (errmsg("%zu invalid polygons were read by the non-zero winding rule; the first is "
                      "id " INT64_FORMAT " of query %u",
                      map.invalid_features.size(), ids[first], map.features.layer_of(first) + 1)));
    });
  }

  /// Each row has its number, then what `put_sources(row)` puts, then its geometry.
  template <class PutSources>
  Datum return_rows(PutSources put_sources) {
    detail::Tracer tracer(map);
    for (Index row = 0; row < rows.size(); ++row) {
      out.add([&] {
        out.put(Int64GetDatum(row + 1));
        put_sources(row);
        out.put(geometry_.from_outline(tracer.trace(rows.faces[row]), inputs_.srid.value_or(0)));
      });
    }
    return 0;
  }

  CappedMemory cap;
  ResultSet out;
  detail::Array<std::int64_t> ids;
  detail::Map map;
  detail::Rows rows;
  detail::Areas areas;

 private:
  SpatialType geometry_;
  Inputs inputs_;
};

std::vector<std::string> texts_of(Datum array) {
  Datum* items = nullptr;
  int count = 0;
  server([&] {
    deconstruct_array(DatumGetArrayTypeP(array), TEXTOID, -1, false, TYPALIGN_INT, &items, nullptr,
                      &count);
  });
  if (count == 0) throw Error(ErrorCode::usage, "give at least one query");
  std::vector<std::string> texts;
  for (int i = 0; i < count; ++i) texts.push_back(text_of(items[i]));
  return texts;
}

}  // namespace
}  // namespace acetate::sql

using namespace acetate::sql;

ACETATE_SQL_FUNCTION(acetate_overlay_two) {
  QueryOverlay overlay(fcinfo, {text_of(PG_GETARG_DATUM(0)), text_of(PG_GETARG_DATUM(1))}, false);
  return overlay.return_rows([&](Index row) {
    for (const Index input : {0U, 1U}) {
      const auto features = overlay.map.features.in_layer(overlay.rows.sources[row], input);
      const auto id = [&](Index feature) { return overlay.ids[feature]; };
      overlay.out.put(features.empty()
                          ? std::nullopt
                          : std::optional(Int64GetDatum(id(std::ranges::min(features, {}, id)))));
    }
  });
}

ACETATE_SQL_FUNCTION(acetate_overlay_many) {
  QueryOverlay overlay(fcinfo, texts_of(PG_GETARG_DATUM(0)), true);
  return overlay.return_rows([&](Index row) {
    const double area = overlay.areas.of(overlay.rows.faces[row]);
    std::vector<Index> features(overlay.rows.sources[row].begin(), overlay.rows.sources[row].end());
    const auto input_of = [&](Index feature) { return overlay.map.features.layer_of(feature); };
    std::ranges::sort(features, {}, [&](Index feature) {
      return std::pair(input_of(feature), overlay.ids[feature]);
    });
    const auto put_each = [&](Oid type, auto datum_of) {
      std::vector<Datum> items;
      for (const Index feature : features) items.push_back(datum_of(feature));
      overlay.out.put_array(items, type);
    };
    put_each(INT4OID, [&](Index feature) { return Int32GetDatum(input_of(feature) + 1); });
    put_each(INT8OID, [&](Index feature) { return Int64GetDatum(overlay.ids[feature]); });
    put_each(FLOAT8OID, [&](Index feature) {
      return Float8GetDatum(area / overlay.areas.of_feature[feature]);
    });
    overlay.out.put(Float8GetDatum(area));
  });
}

ACETATE_SQL_FUNCTION(acetate_describe) {
  ResultSet out(fcinfo);
  int position = 0;
  for (const QueryColumn& column : describe_query(text_of(PG_GETARG_DATUM(0)))) {
    out.add([&] {
      Datum name = 0;
      server([&] { name = CStringGetTextDatum(column.name.c_str()); });
      const std::optional<SpatialType> spatial = SpatialType::of(column.type);
      out.put(Int32GetDatum(++position));
      out.put(name);
      out.put(spatial ? std::optional(BoolGetDatum(spatial->is_geography())) : std::nullopt);
    });
  }
  return 0;
}
