#pragma once

// SQLite tables whose values come from functions.

#include <functional>
#include <list>

#include "acetate/io/sqlite/database.hpp"

struct sqlite3_context;

namespace acetate::io {

struct VirtualColumn {
  std::string name;
  std::string type;
  std::function<void(sqlite3_context*)> produce;  ///< May throw.
};

/// Text is not copied, and must last until the statement moves on.
void set_result(sqlite3_context* out, const Value& value);

/// Must outlive the database that its tables are added to.
class VirtualTables {
 public:
  /// Told each row number of a scan, from 0, and says whether there is such a row.
  using HasRow = std::function<bool(std::size_t)>;

  struct Definition {
    std::vector<VirtualColumn> columns;
    HasRow has_row;
  };

  /// Of columns with one name, ignoring case, the first is kept. By default a table has one row.
  void add(Database& database, const std::string& name, std::vector<VirtualColumn> columns,
           HasRow has_row = {});

 private:
  std::list<Definition> definitions_;
};

}  // namespace acetate::io
