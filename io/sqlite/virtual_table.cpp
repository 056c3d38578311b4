#include "acetate/io/sqlite/virtual_table.hpp"

#include <sqlite3.h>

#include <set>

#include "acetate/io/text/text.hpp"

namespace acetate::io {
namespace {

struct Table : sqlite3_vtab {
  const VirtualTables::Definition* definition;
};

struct Cursor : sqlite3_vtab_cursor {
  std::size_t row;

  [[nodiscard]] const VirtualTables::Definition& definition() const {
    return *static_cast<Table*>(pVtab)->definition;
  }
};

Cursor& as_cursor(sqlite3_vtab_cursor* cursor) { return *static_cast<Cursor*>(cursor); }

int connect(sqlite3* database, void* data, int /*count*/, const char* const* /*arguments*/,
            sqlite3_vtab** table, char** /*error*/) try {
  const auto* definition = static_cast<const VirtualTables::Definition*>(data);
  std::vector<std::string> columns;
  for (const VirtualColumn& column : definition->columns) {
    columns.push_back(double_quoted(column.name) + " " + column.type);
  }
  const int status =
      sqlite3_declare_vtab(database, ("CREATE TABLE t(" + listed(columns) + ")").c_str());
  if (status == SQLITE_OK) *table = new Table{{}, definition};
  return status;
} catch (const std::bad_alloc&) {
  return SQLITE_NOMEM;
}

int produce_column(sqlite3_vtab_cursor* cursor, sqlite3_context* out, int column) try {
  as_cursor(cursor).definition().columns[static_cast<std::size_t>(column)].produce(out);
  return SQLITE_OK;
} catch (const std::exception& error) {
  sqlite3_result_error(out, error.what(), -1);
  return SQLITE_ERROR;
}

sqlite3_module make_module() {
  sqlite3_module methods{};
  methods.xCreate = methods.xConnect = connect;
  methods.xBestIndex = [](sqlite3_vtab*, sqlite3_index_info*) { return SQLITE_OK; };
  methods.xDestroy = methods.xDisconnect = [](sqlite3_vtab* table) {
    delete static_cast<Table*>(table);
    return SQLITE_OK;
  };
  methods.xOpen = [](sqlite3_vtab*, sqlite3_vtab_cursor** cursor) {
    *cursor = new (std::nothrow) Cursor{};
    return *cursor != nullptr ? SQLITE_OK : SQLITE_NOMEM;
  };
  methods.xClose = [](sqlite3_vtab_cursor* cursor) {
    delete &as_cursor(cursor);
    return SQLITE_OK;
  };
  methods.xFilter = [](sqlite3_vtab_cursor* cursor, int, const char*, int, sqlite3_value**) {
    as_cursor(cursor).row = 0;
    return SQLITE_OK;
  };
  methods.xNext = [](sqlite3_vtab_cursor* cursor) {
    ++as_cursor(cursor).row;
    return SQLITE_OK;
  };
  methods.xEof = [](sqlite3_vtab_cursor* cursor) {
    const auto& has_row = as_cursor(cursor).definition().has_row;
    return (has_row ? has_row(as_cursor(cursor).row) : as_cursor(cursor).row == 0) ? 0 : 1;
  };
  methods.xColumn = produce_column;
  methods.xRowid = [](sqlite3_vtab_cursor*, sqlite3_int64* id) {
    *id = 0;
    return SQLITE_OK;
  };
  return methods;
}

}  // namespace

void set_result(sqlite3_context* out, const Value& value) {
  std::visit(Overloaded{[&](Null) { sqlite3_result_null(out); },
                        [&](std::int64_t number) { sqlite3_result_int64(out, number); },
                        [&](double number) { sqlite3_result_double(out, number); },
                        [&](std::string_view text) {
                          sqlite3_result_text64(out, text.empty() ? "" : text.data(), text.size(),
                                                SQLITE_STATIC, SQLITE_UTF8);
                        },
                        [&](Blob blob) {
                          sqlite3_result_blob64(out, blob.bytes.empty() ? "" : blob.bytes.data(),
                                                blob.bytes.size(), SQLITE_STATIC);
                        }},
             value);
}

void VirtualTables::add(Database& database, const std::string& name,
                        std::vector<VirtualColumn> columns, HasRow has_row) {
  static const sqlite3_module methods = make_module();
  std::set<std::string> names;
  Definition& definition = definitions_.emplace_back(Definition{{}, std::move(has_row)});
  for (VirtualColumn& column : columns) {
    if (names.insert(lower_case(column.name)).second)
      definition.columns.push_back(std::move(column));
  }
  const std::string kind = fmt::format("kind{}", definitions_.size());
  database.check(sqlite3_create_module(database.handle(), kind.c_str(), &methods, &definition));
  database.execute(fmt::format("CREATE VIRTUAL TABLE temp.{} USING {}", double_quoted(name), kind));
}

}  // namespace acetate::io
