// Every wait for the server must be cancellable. So statements go through libpq's asynchronous
// calls, in a loop that polls the context. Connecting and cancelling can block in ways that libpq
// does not let us poll, such as looking up a host, so each runs on a detached thread that can be
// abandoned.

#include "acetate/io/formats/postgis/connection.hpp"

#include <libpq-fe.h>

#include <algorithm>
#include <future>
#include <thread>

#include "acetate/io/system/socket.hpp"
#include "acetate/io/text/syntax.hpp"
#include "acetate/io/text/text.hpp"

namespace acetate::io {
namespace {

constexpr std::chrono::milliseconds poll_interval(20);

/// Runs work on a detached thread. Unlike the future of `std::async`, the returned future does not
/// wait for the work when it is destroyed.
template <class Work>
auto start_detached(Work work) {
  std::packaged_task<decltype(work())()> task(std::move(work));
  auto future = task.get_future();
  std::thread(std::move(task)).detach();
  return future;
}

}  // namespace

Connection::Connection(const Locator& locator, ErrorCode code, const Context& context)
    : shown_(locator.shown()), code_(code), context_{.cancelled = context.cancelled} {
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
  auto connecting = start_detached([options] { return Handle(PQconnectdb(options.c_str())); });
  while (connecting.wait_for(poll_interval) != std::future_status::ready) context_.check();
  handle_ = connecting.get();
  require(PQstatus(handle()) == CONNECTION_OK && PQsetnonblocking(handle(), 1) == 0);
  PQsetNoticeProcessor(handle(), [](void*, const char*) {}, nullptr);
  // The settings are local to the transaction, since a pool may hand the session to someone else.
  rows(
      "BEGIN ISOLATION LEVEL REPEATABLE READ; SET LOCAL client_encoding = 'UTF8';"
      "SET LOCAL datestyle = 'ISO'; SET LOCAL timezone = 'UTC'; SET LOCAL extra_float_digits = 3;"
      "SET LOCAL bytea_output = 'hex'; SET LOCAL client_min_messages = 'error'");
  postgis_ = value(
      "SELECT extnamespace::regnamespace FROM pg_catalog.pg_extension WHERE extname = 'postgis'");
  if (postgis_.empty())
    fail(code_, "{}: has no PostGIS; run CREATE EXTENSION postgis there", shown_);
}

/// Cancels any running statement before closing. The server would otherwise go on with the
/// statement until it next wrote to the closed connection.
void Connection::Close::operator()(pg_conn* handle) const noexcept {
  const std::unique_ptr<PGconn, void (*)(PGconn*)> owned(handle, PQfinish);
  if (PQtransactionStatus(handle) != PQTRANS_ACTIVE) return;
  try {
    start_detached([request = std::shared_ptr<PGcancel>(PQgetCancel(handle), PQfreeCancel)] {
      std::array<char, 256> reason{};
      return PQcancel(request.get(), reason.data(), reason.size());
    }).wait_for(std::chrono::milliseconds(250));
  } catch (const std::exception&) {
    // No thread could be started to send the request, so the connection is only closed.
    return;
  }
}

void Connection::Clear::operator()(pg_result* result) const { PQclear(result); }

void Connection::fail_with(const char* message) const {
  std::string reason = without_secrets(message);
  reason.erase(std::min(reason.size(), reason.find("\nLINE ")));
  std::ranges::replace_if(reason, [](char c) { return c == '\n' || c == '\t'; }, ' ');
  fail(code_, "{}: {}", shown_, trimmed(reason));
}

void Connection::require(bool succeeded) const {
  if (!succeeded) fail_with(PQerrorMessage(handle()));
}

void Connection::wait(bool for_writing) const {
  context_.check();
  wait_for_socket(PQsocket(handle()), for_writing, poll_interval);
  require(PQconsumeInput(handle()) != 0);
}

void Connection::flush() const {
  for (int left = 0; (left = PQflush(handle())) != 0; wait(true)) require(left > 0);
}

Connection::Result Connection::finish() const {
  flush();
  for (Result last;;) {
    while (PQisBusy(handle()) != 0) wait(false);
    Result next(PQgetResult(handle()));
    if (!next) return last;
    const ExecStatusType status = PQresultStatus(next.get());
    if (status == PGRES_COPY_IN || status == PGRES_COPY_OUT) return next;
    if (status == PGRES_FATAL_ERROR) fail_with(PQresultErrorMessage(next.get()));
    last = std::move(next);
  }
}

Connection::Result Connection::execute(const std::string& sql) const {
  require(PQsendQuery(handle(), sql.c_str()) != 0);
  return finish();
}

std::vector<std::vector<std::string>> Connection::rows(const std::string& sql) const {
  const Result result = execute(sql);
  std::vector<std::vector<std::string>> found;
  for (int row = 0; row < PQntuples(result.get()); ++row) {
    found.emplace_back();
    for (int c = 0; c < PQnfields(result.get()); ++c)
      found.back().emplace_back(PQgetvalue(result.get(), row, c));
  }
  return found;
}

std::string Connection::value(const std::string& sql) const {
  const auto found = rows(sql);
  return found.empty() ? "" : found[0][0];
}

std::vector<std::string> Connection::values(const std::string& sql) const {
  std::vector<std::string> found;
  for (const auto& row : rows(sql)) found.push_back(row[0]);
  return found;
}

std::string Connection::literal(const std::string& text) const {
  const std::unique_ptr<char, void (*)(void*)> quoted(
      PQescapeLiteral(handle(), text.data(), text.size()), PQfreemem);
  require(quoted != nullptr);
  return quoted.get();
}

std::vector<Connection::ResultColumn> Connection::describe(const std::string& query) const {
  const Result result = execute("SELECT * FROM (" + query + "\n) AS q LIMIT 0");
  const PGresult* head = result.get();
  std::vector<ResultColumn> columns;
  for (int c = 0; c < PQnfields(head); ++c)
    columns.push_back(
        {PQfname(head, c), PQftype(head, c), PQftable(head, c), PQftablecol(head, c)});
  return columns;
}

void Connection::copy_out(const std::string& query, const Line& take) const {
  execute("COPY (" + query + ") TO STDOUT");
  for (;;) {
    char* bytes = nullptr;
    const int size = PQgetCopyData(handle(), &bytes, 1);
    const std::unique_ptr<char, void (*)(void*)> line(bytes, PQfreemem);
    constexpr int end_of_rows = -1;
    if (size == end_of_rows) break;
    require(size >= 0);
    size == 0 ? wait(false) : take({bytes, static_cast<std::size_t>(size) - 1});
  }
  finish();
}

void Connection::copy_in(const std::string& table,
                         const std::function<void(const Line&)>& produce) const {
  execute("COPY " + table + " FROM STDIN");
  produce([&](std::string_view lines) {
    constexpr std::size_t most = std::size_t{1} << 20;
    for (std::size_t at = 0; at < lines.size(); at += most) {
      const std::string_view part = lines.substr(at, most);
      require(PQputCopyData(handle(), part.data(), static_cast<int>(part.size())) == 1);
      flush();
    }
  });
  require(PQputCopyEnd(handle(), nullptr) == 1);
  finish();
}

void Connection::commit() const {
  try {
    execute("COMMIT");
  } catch (const Error& error) {
    if (error.code() != ErrorCode::cancelled && PQstatus(handle()) == CONNECTION_OK) throw;
    fail(error.code(), "{}: {} while committing; the result is either whole or absent", shown_,
         error.code() == ErrorCode::cancelled ? "cancelled" : "the connection was lost");
  }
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
