#pragma once

// SQLite virtual tables whose values are computed by C++ functions when a query asks for them.

#include <functional>
#include <list>

#include "acetate/io/sqlite/database.hpp"

struct sqlite3_context;

namespace acetate::io {

struct VirtualColumn {
  std::string name;
  std::string type;
  /// Sets SQLite's result to the current value. It may throw.
  std::function<void(sqlite3_context*)> produce;
};

/// Sets the result of an SQL function or column. Text is not copied, and must last until the
/// statement moves on.
void set_result(sqlite3_context* out, const Value& value);

/// Owns the definitions of virtual tables, so it must outlive the database that they are added to.
class VirtualTables {
 public:
  /// Is called with each row number of a scan, from 0, and returns whether that row exists.
  using HasRow = std::function<bool(std::size_t)>;

  struct Definition {
    std::vector<VirtualColumn> columns;
    HasRow has_row;
  };

  /// Adds a temporary table. If several columns have the same name, ignoring case, only the first
  /// is kept. Without `has_row`, the table has one row.
  void add(Database& database, const std::string& name, std::vector<VirtualColumn> columns,
           HasRow has_row = {});

 private:
  std::list<Definition> definitions_;
};

}  // namespace acetate::io
