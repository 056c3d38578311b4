#include <algorithm>

#include "query.hpp"
#include "stored_inputs.hpp"

extern "C" {
#include <catalog/pg_type.h>
#include <executor/spi.h>
#include <utils/lsyscache.h>
#include <utils/memutils.h>
#include <utils/plancache.h>
}

namespace acetate::sql {
namespace {

constexpr long rows_per_fetch = 1000;

std::vector<QueryColumn> columns_of(TupleDesc row) {
  std::vector<QueryColumn> columns;
  for (int c = 0; c < row->natts; ++c) {
    const auto* attribute = TupleDescAttr(row, c);
    columns.push_back({NameStr(attribute->attname), attribute->atttypid});
  }
  return columns;
}

/// A cursor over a query. It has no destructor, because after an error the transaction's abort
/// closes the cursor.
class Cursor {
 public:
  explicit Cursor(const std::string& query) {
    interruptible_server([&] {
      SPI_connect();
      register_stored_inputs();
      portal_ = open_read_only(query.c_str());
    });
  }

  [[nodiscard]] std::vector<QueryColumn> columns() const { return columns_of(portal_->tupDesc); }

  /// Calls `visit(value_of)` for each row, where `value_of(column)` gives nothing for NULL.
  template <class Visit>
  void for_each_row(Visit visit) {
    for (;;) {
      interruptible_server([&] { SPI_cursor_fetch(portal_, true, rows_per_fetch); });
      SPITupleTable* table = SPI_tuptable;
      const std::uint64_t count = SPI_processed;
      if (count == 0) return;
      MemoryContext before = MemoryContextSwitchTo(table->tuptabcxt);
      for (std::uint64_t row = 0; row < count; ++row) {
        visit([&](std::size_t column) {
          bool is_null = false;
          const Datum value = SPI_getbinval(table->vals[row], table->tupdesc,
                                            static_cast<int>(column) + 1, &is_null);
          return is_null ? std::nullopt : std::optional(value);
        });
      }
      MemoryContextSwitchTo(before);
      server([&] { SPI_freetuptable(table); });
    }
  }

  void close() {
    interruptible_server([&] {
      SPI_cursor_close(portal_);
      SPI_finish();
    });
  }

 private:
  Portal portal_ = nullptr;
};

std::int64_t integer_of(Datum value, Oid type) {
  return type == INT8OID   ? DatumGetInt64(value)
         : type == INT4OID ? DatumGetInt32(value)
                           : DatumGetInt16(value);
}

}  // namespace

PortalData* open_read_only(const char* query) {
  return SPI_cursor_open_with_args(nullptr, query, 0, nullptr, nullptr, nullptr, true,
                                   CURSOR_OPT_NO_SCROLL);
}

detail::Array<std::int64_t> read_query(const std::string& query, Inputs& inputs) {
  inputs.add_layer();
  const std::string name = "query " + std::to_string(inputs.layers.size());
  Cursor cursor(query);
  const std::vector<QueryColumn> columns = cursor.columns();
  Oid id_type = InvalidOid;
  if (!columns.empty()) server([&] { id_type = getBaseType(columns[0].type); });
  std::optional<SpatialType> type;
  std::size_t geometry = 0;
  while (!type && ++geometry < columns.size()) type = SpatialType::of(columns[geometry].type);
  if (!type || (id_type != INT2OID && id_type != INT4OID && id_type != INT8OID)) {
    throw SqlError{ERRCODE_DATATYPE_MISMATCH,
                   name + " must return an integer id first, and then a geometry or geography"};
  }

  detail::Array<std::int64_t> ids;
  cursor.for_each_row([&](auto value_of) {
    const std::optional<Datum> id = value_of(0);
    if (!id) throw SqlError{ERRCODE_NULL_VALUE_NOT_ALLOWED, name + " returns a NULL id"};
    ids.push_back(integer_of(*id, id_type));
    const std::optional<Datum> value = value_of(geometry);
    if (!value) return inputs.layers.back().add_feature();
    inputs.add(type->to_wkb(*value), type->is_geography(),
               [&] { return name + ", id " + std::to_string(ids.back()); });
  });
  cursor.close();

  detail::Array<std::int64_t> sorted = ids;
  std::ranges::sort(sorted);
  if (const auto twice = std::ranges::adjacent_find(sorted); twice != sorted.end()) {
    throw SqlError{ERRCODE_UNIQUE_VIOLATION,
                   name + " returns id " + std::to_string(*twice) + " twice"};
  }
  return ids;
}

std::vector<QueryColumn> describe_query(const std::string& query) {
  TupleDesc row = nullptr;
  interruptible_server([&] {
    SPI_connect();
    SPIPlanPtr plan = SPI_prepare(query.c_str(), 0, nullptr);
    if (!SPI_is_cursor_plan(plan)) return;
    row = static_cast<CachedPlanSource*>(linitial(SPI_plan_get_plan_sources(plan)))->resultDesc;
  });
  if (row == nullptr)
    throw SqlError{ERRCODE_INVALID_CURSOR_DEFINITION,
                   "a query must be one statement that returns rows"};
  std::vector<QueryColumn> columns = columns_of(row);
  server([] { SPI_finish(); });
  return columns;
}

}  // namespace acetate::sql
