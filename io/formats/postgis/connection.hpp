#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "acetate/engine/context.hpp"
#include "acetate/io/model/locator.hpp"

struct pg_conn;
struct pg_result;

namespace acetate::io {

/// A connection with one transaction open. Unless the transaction is committed, the database is
/// left as it was.
class Connection {
 public:
  /// Failures throw `code`, with the server's reason and never a password. The context can end any
  /// wait for the server, and the server is then asked to cancel the statement.
  Connection(const Locator& locator, ErrorCode code, const Context& context);

  /// Runs SQL and returns its rows as text. NULL becomes an empty string.
  std::vector<std::vector<std::string>> rows(const std::string& sql) const;

  /// Runs a query and returns its first value, or an empty string if there is no row.
  std::string value(const std::string& sql) const;

  /// Runs a query and returns the first value of each row.
  std::vector<std::string> values(const std::string& sql) const;

  /// Quotes a string as an SQL literal.
  [[nodiscard]] std::string literal(const std::string& text) const;

  struct ResultColumn {
    std::string name;
    unsigned type;
    /// The OID of the table that the column comes straight from, or else zero.
    unsigned table;
    int number;  ///< The column's position in that table, from 1.
  };
  std::vector<ResultColumn> describe(const std::string& query) const;

  // `copy_out` and `copy_in` stream COPY's text format. `take` is given one line at a time, without
  // its newline. `put` must be given whole lines.
  using Line = std::function<void(std::string_view)>;
  void copy_out(const std::string& query, const Line& take) const;
  void copy_in(const std::string& table, const std::function<void(const Line& put)>& produce) const;

  void commit() const;

  /// The quoted name of the schema that PostGIS is in.
  [[nodiscard]] const std::string& postgis() const { return postgis_; }

 private:
  struct Close {
    void operator()(pg_conn* handle) const noexcept;
  };
  struct Clear {
    void operator()(pg_result* result) const;
  };
  using Handle = std::unique_ptr<pg_conn, Close>;
  using Result = std::unique_ptr<pg_result, Clear>;

  [[nodiscard]] pg_conn* handle() const { return handle_.get(); }
  [[noreturn]] void fail_with(const char* message) const;
  void require(bool succeeded) const;
  void wait(bool for_writing) const;
  void flush() const;

  /// `execute` sends SQL and calls `finish`, which waits for the result of the last statement or
  /// for the start of a COPY.
  Result execute(const std::string& sql) const;
  Result finish() const;

  std::string shown_;
  ErrorCode code_;
  Context context_;
  Handle handle_;
  std::string postgis_;
};

/// A table's name as users write it: `table` or `schema.table`, either part perhaps in double
/// quotes.
struct TableName {
  explicit TableName(const std::string& text);

  /// Returns the quoted, schema-qualified name, with `suffix` added to the table's name.
  [[nodiscard]] std::string quoted(std::string_view suffix = "") const;

  std::string schema;
  std::string table;
};

}  // namespace acetate::io
