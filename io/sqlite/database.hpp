#pragma once

// Wraps SQLite's connections and statements in classes that own them and throw on failure.

#include <chrono>
#include <memory>
#include <string>

#include "acetate/engine/context.hpp"
#include "acetate/io/model/value.hpp"

struct sqlite3;
struct sqlite3_stmt;
struct sqlite3_value;

namespace acetate::io {

/// The text of the result is valid only as long as SQLite's own value.
Value value_of(sqlite3_value* value);

/// The reason that an error gives when another program keeps its lock.
inline constexpr std::string_view in_use =
    "it is in use by another program; save or close it there, or write to another file";

class Database {
 public:
  enum class Mode { read, write, create };

  /// A failure of this database throws `code`, with SQLite's reason after `what_failed`.
  Database(const std::string& path, Mode mode, ErrorCode code, std::string what_failed);

  /// Prepares for a file that other programs may have open. From now on a statement waits for their
  /// locks, for ten seconds or as long as GDAL's option SQLITE_BUSY_TIMEOUT says, and stops if the
  /// context is cancelled.
  void share(const Context& context);

  /// Whether the file is an SQLite database at all. An empty file counts as a database.
  [[nodiscard]] bool is_database() const;

  void execute(const std::string& sql);

  /// Runs a query and returns the first value of each row, as text.
  [[nodiscard]] std::vector<std::string> texts(std::string_view sql,
                                               std::initializer_list<Value> parameters = {}) const;

  /// Runs a query and returns the first value of the first row, or an empty string if there is no
  /// row.
  [[nodiscard]] std::string text(std::string_view sql,
                                 std::initializer_list<Value> parameters = {}) const;

  /// Throws unless `status` is one of SQLite's successes.
  void check(int status) const;

  [[nodiscard]] sqlite3* handle() const { return handle_.get(); }

 private:
  struct Waiting {
    Context context;
    std::chrono::steady_clock::time_point deadline{};
  };

  static int wait_for_lock(void* waiting, int earlier_tries);

  std::unique_ptr<Waiting> waiting_;
  std::unique_ptr<sqlite3, int (*)(sqlite3*)> handle_;
  ErrorCode code_;
  std::string what_failed_;
};

class Statement {
 public:
  Statement(const Database& database, std::string_view sql);

  /// Parameters count from 0. Text is not copied, and must last until the statement has run.
  void bind(std::size_t parameter, const Value& value);

  /// Resets the statement and binds these parameters.
  Statement& with(std::initializer_list<Value> parameters);

  /// Moves to the next row. After the last row, resets the statement and returns false.
  bool next();
  void reset();

  /// Runs a statement that gives no rows.
  void run() { next(); }

  /// Returns a value of the current row. Its text is valid until the statement moves on.
  Value operator[](std::size_t column) const;
  [[nodiscard]] std::int64_t integer(std::size_t column) const;
  [[nodiscard]] std::string text(std::size_t column) const { return to_text((*this)[column]); }

  [[nodiscard]] sqlite3_stmt* handle() const { return handle_.get(); }

 private:
  const Database* database_;
  std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)> handle_;
};

}  // namespace acetate::io
