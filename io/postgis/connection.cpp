#include "acetate/io/postgis/connection.hpp"

#include <libpq-fe.h>

#include <algorithm>
#include <pqxx/pqxx>
#if PQXX_VERSION_MAJOR < 7
#include <pqxx/tablewriter>
#endif

#include "acetate/io/data/text.hpp"
#include "acetate/io/rules/syntax.hpp"

namespace acetate::io {

struct Connection::State {
  explicit State(const std::string& options) : connection(options) {}

  pqxx::connection connection;
  pqxx::work transaction{connection};
};

template <class Work>
auto Connection::attempt(Work work) {
  try {
    return work();
  } catch (const pqxx::in_doubt_error&) {
    fail(code_,
         "{}: the connection was lost while committing; the result is either whole or absent",
         shown_);
  } catch (const pqxx::failure& failure) {
    std::string reason = Locator::without_secrets(failure.what());
    reason.erase(std::min(reason.size(), reason.find("\nLINE ")));
    std::ranges::replace_if(reason, [](char c) { return c == '\n' || c == '\t'; }, ' ');
    fail(code_, "{}: {}", shown_, trimmed(reason));
  }
}

Connection::Connection(const Locator& locator, ErrorCode code)
    : shown_(locator.shown()), code_(code) {
  const std::string options =
      locator.path.substr(lower_case(locator.path).starts_with("pg:") ? 3 : 0);
  // libpq's complaints about a malformed string quote parts of it, which may be the password.
  PQconninfoOption* parsed = PQconninfoParse(options.c_str(), nullptr);
  if (parsed == nullptr) {
    fail(ErrorCode::usage,
         "a PostgreSQL connection string is malformed; use postgresql://user@host/database or "
         "'PG:host=... dbname=...', and give any password in ~/.pgpass or PGPASSWORD");
  }
  PQconninfoFree(parsed);
  attempt([&] { state_ = std::make_unique<State>(options); });
  rows(
      "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ; SET client_encoding = 'UTF8'; SET "
      "datestyle = 'ISO';"
      "SET timezone = 'UTC'; SET extra_float_digits = 3; SET bytea_output = 'hex'; SET "
      "client_min_messages = 'error'");
  postgis_ = value(
      "SELECT extnamespace::regnamespace FROM pg_catalog.pg_extension WHERE extname = 'postgis'");
  if (postgis_.empty())
    fail(code_, "{}: has no PostGIS; run CREATE EXTENSION postgis there", shown_);
}

Connection::~Connection() = default;

std::vector<std::vector<std::string>> Connection::rows(const std::string& sql) {
  return attempt([&] {
    std::vector<std::vector<std::string>> found;
    for (const auto& row : state_->transaction.exec(sql)) {
      found.emplace_back();
      for (const auto& field : row) found.back().emplace_back(field.c_str());
    }
    return found;
  });
}

std::string Connection::value(const std::string& sql) {
  const auto found = rows(sql);
  return found.empty() ? "" : found[0][0];
}

std::string Connection::literal(const std::string& text) const {
  return state_->transaction.quote(text);
}

std::vector<Connection::ResultColumn> Connection::describe(const std::string& query) {
  return attempt([&] {
    const pqxx::result result =
        state_->transaction.exec("SELECT * FROM (" + query + "\n) AS q LIMIT 0");
    std::vector<ResultColumn> columns;
    for (pqxx::row::size_type c = 0; c < result.columns(); ++c) {
      const unsigned table = result.column_table(c);
      columns.push_back({result.column_name(c), result.column_type(c), table,
                         table == 0 ? 0 : static_cast<int>(result.table_column(c)) + 1});
    }
    return columns;
  });
}

void Connection::copy_out(const std::string& query, const Line& take) {
  attempt([&] {
#if PQXX_VERSION_MAJOR >= 7
    auto stream = pqxx::stream_from::query(state_->transaction, query);
    for (auto line = stream.get_raw_line(); line.first; line = stream.get_raw_line())
      take({line.first.get(), line.second});
#else
    pqxx::stream_from stream(state_->transaction, "(" + query + ")");
    for (std::string line; stream.get_raw_line(line);)
      take(std::string_view(line).substr(0, line.find('\n')));
#endif
    stream.complete();
  });
}

void Connection::copy_in(const std::string& table,
                         const std::function<void(const Line&)>& produce) {
  attempt([&] {
#if PQXX_VERSION_MAJOR >= 7
    auto stream = pqxx::stream_to::raw_table(state_->transaction, table);
#else
  // Version 6's `stream_to` takes only tuples whose size is known when compiling.
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"
    pqxx::tablewriter stream(state_->transaction, table);
#pragma GCC diagnostic pop
#endif
    produce([&](std::string_view lines) { stream.write_raw_line(std::string(lines)); });
    stream.complete();
  });
}

void Connection::commit() {
  attempt([&] { state_->transaction.commit(); });
}

TableName::TableName(const std::string& text) : table(unquoted(text)) {
  if (const auto parts = split_once(text, '.')) {
    schema = unquoted(parts->first);
    table = unquoted(parts->second);
  }
}

std::string TableName::quoted(std::string_view suffix) const {
  return (schema.empty() ? "" : double_quoted(schema) + ".") +
         double_quoted(table + std::string(suffix));
}

}  // namespace acetate::io
