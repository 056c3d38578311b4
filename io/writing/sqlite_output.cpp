#include "acetate/io/writing/sqlite_output.hpp"

#include <sqlite3.h>

#include "acetate/io/system/file_system.hpp"
#include "acetate/io/text/text.hpp"

namespace acetate::io {

// Only SQLite may open the file: closing any other descriptor of the file would drop every POSIX
// lock that this process holds on it.
std::optional<Database> open_existing(const Target& target, const Staging& staging,
                                      const Context& context) {
  if (!name_exists(staging.output())) return std::nullopt;
  Database database(staging.output(), Database::Mode::write, ErrorCode::output,
                    target.output + ": cannot be written");
  database.share(context);
  if (!database.is_database()) {
    if (!target.overwrite) staging.refuse_existing(staging.name());
    return std::nullopt;
  }
  if (sqlite3_db_readonly(database.handle(), "main") != 0) {
    fail(ErrorCode::output, "{}: is read-only; change its rights, or write to another file",
         target.output);
  }
  if (!database
           .text("SELECT 1 FROM pragma_table_list(?) WHERE type IN ('virtual', 'shadow')",
                 {target.layer})
           .empty()) {
    fail(ErrorCode::output,
         "{}: '{}' is part of an index or of another virtual table; choose another --layer",
         target.output, target.layer);
  }
  return database;
}

bool has_table(const Database& database, const std::string& name, std::string_view schema) {
  return !database
              .text(fmt::format("SELECT 1 FROM {}.sqlite_master WHERE name = ? COLLATE NOCASE "
                                "AND type = 'table'",
                                schema),
                    {name})
              .empty();
}

Catalog catalog_of(const Database& database, const std::string& layer) {
  return {.find =
              [&database, layer](const std::string& suffix) {
                return database.text(
                    "SELECT name FROM main.sqlite_master WHERE name = ? COLLATE NOCASE "
                    "AND type <> 'trigger'",
                    {layer + suffix});
              },
          .columns =
              [&database](const std::string& table) {
                return database.texts("SELECT name FROM pragma_table_info(?, 'main')", {table});
              },
          .options =
              [&database](const std::string& table) {
                return database.text("SELECT options FROM main." + double_quoted(table));
              }};
}

void commit_new_database(const Target& target, Staging& staging) {
  // A journal left by a crash belongs to a database that is gone, and would corrupt the new
  // database.
  const std::string name = staging.name();
  staging.commit(target.overwrite && name_exists(staging.output()),
                 std::array{name + "-wal", name + "-shm", name + "-journal"});
}

}  // namespace acetate::io
