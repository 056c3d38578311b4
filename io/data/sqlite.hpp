#pragma once

// SQLite with owners and exceptions.

#include <memory>
#include <string>

#include "acetate/engine/error.hpp"
#include "acetate/io/data/value.hpp"

struct sqlite3;
struct sqlite3_stmt;
struct sqlite3_value;

namespace acetate::io {

/// Its text lasts as long as SQLite's own value.
Value value_of(sqlite3_value* value);

class Database {
 public:
  enum class Mode { read, write, create };

  /// A failure of this database throws `code`, with SQLite's reason after `what_failed`.
  Database(const std::string& path, Mode mode, ErrorCode code, std::string what_failed);

  void execute(const std::string& sql);

  /// Throws unless `status` is one of SQLite's successes.
  void check(int status) const;

  [[nodiscard]] sqlite3* handle() const { return handle_.get(); }

 private:
  std::unique_ptr<sqlite3, int (*)(sqlite3*)> handle_;
  ErrorCode code_;
  std::string what_failed_;
};

class Statement {
 public:
  Statement(const Database& database, std::string_view sql);

  /// Parameters count from 0. Text is not copied, and must last until the statement has run.
  void bind(std::size_t parameter, const Value& value);

  /// Starts afresh with these parameters.
  Statement& with(std::initializer_list<Value> parameters);

  /// Moves to the next row of the answer. Returns false, and starts afresh, after the last.
  bool next();
  void reset();

  /// Runs a statement that gives no rows.
  void run() { next(); }

  /// Its text lasts until the statement moves on.
  Value operator[](std::size_t column) const;
  [[nodiscard]] std::int64_t integer(std::size_t column) const;
  [[nodiscard]] std::string text(std::size_t column) const { return to_text((*this)[column]); }

  [[nodiscard]] sqlite3_stmt* handle() const { return handle_.get(); }

 private:
  const Database* database_;
  std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)> handle_;
};

}  // namespace acetate::io
