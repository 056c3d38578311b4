#pragma once

// libpqxx, behind the little that we need of it, which versions 6 and 7 spell differently.

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "acetate/engine/error.hpp"
#include "acetate/io/data/locator.hpp"

namespace acetate::io {

/// A connection with one transaction open. Unless it is committed, the database is left as it was.
class Connection {
 public:
  /// Failures throw `code`, with the server's reason and never a password.
  Connection(const Locator& locator, ErrorCode code);
  Connection(const Connection&) = delete;
  Connection& operator=(const Connection&) = delete;
  ~Connection();

  /// Rows of text, with NULL as empty.
  std::vector<std::vector<std::string>> rows(const std::string& sql);

  /// The first value, or empty if there is no row.
  std::string value(const std::string& sql);

  /// A string as an SQL literal.
  [[nodiscard]] std::string literal(const std::string& text) const;

  struct ResultColumn {
    std::string name;
    unsigned type;
    unsigned table;  ///< Zero unless the column comes straight from one.
    int number;      ///< In that table, from 1.
  };
  std::vector<ResultColumn> describe(const std::string& query);

  // Both stream lines in COPY's text format.
  using Line = std::function<void(std::string_view)>;
  void copy_out(const std::string& query, const Line& take);
  void copy_in(const std::string& table, const std::function<void(const Line& put)>& produce);

  void commit();

  /// The quoted name of the schema that PostGIS is in.
  [[nodiscard]] const std::string& postgis() const { return postgis_; }

 private:
  template <class Work>
  auto attempt(Work work);

  struct State;
  std::unique_ptr<State> state_;
  std::string shown_;
  ErrorCode code_;
  std::string postgis_;
};

/// A table's name as users write it: `table` or `schema.table`, either part perhaps in double
/// quotes.
struct TableName {
  explicit TableName(const std::string& text);

  /// Of the table whose name is this one's followed by `suffix`.
  [[nodiscard]] std::string quoted(std::string_view suffix = "") const;

  std::string schema;
  std::string table;
};

}  // namespace acetate::io
