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

/// Inserts rows many at a time, which spares most of SQLite's work per statement.
class Inserter {
 public:
  /// `columns` is a list of quoted names, `width` of them.
  Inserter(const Database& database, std::string_view table, std::string_view columns,
           std::size_t width);

  /// Inserts `count` rows, whose values are `value(row, column)`.
  template <class ValueAt>
  void insert(std::size_t count, ValueAt value) {
    for (std::size_t row = 0; row < count;) {
      const bool many = count - row >= rows_at_once_;
      Statement& statement = many ? many_ : one_;
      std::size_t parameter = 0;
      for (const std::size_t end = row + (many ? rows_at_once_ : 1); row < end; ++row) {
        for (std::size_t c = 0; c < width_; ++c) statement.bind(parameter++, value(row, c));
      }
      statement.run();
    }
  }

 private:
  std::size_t width_;
  std::size_t rows_at_once_;
  Statement one_;
  Statement many_;
};

}  // namespace acetate::io
