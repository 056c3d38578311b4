#include "acetate/io/sqlite/database.hpp"

#include <cpl_conv.h>
#include <sqlite3.h>

#include <thread>

#include "acetate/io/text/text.hpp"

namespace acetate::io {

Value value_of(sqlite3_value* value) {
  const auto bytes = [&](const void* data) {
    return std::string_view(static_cast<const char*>(data),
                            static_cast<std::size_t>(sqlite3_value_bytes(value)));
  };
  switch (sqlite3_value_type(value)) {
    case SQLITE_INTEGER: return std::int64_t{sqlite3_value_int64(value)};
    case SQLITE_FLOAT: return sqlite3_value_double(value);
    case SQLITE_TEXT: return bytes(sqlite3_value_text(value));
    case SQLITE_BLOB: return Blob{bytes(sqlite3_value_blob(value))};
    default: return Null();
  }
}

Database::Database(const std::string& path, Mode mode, ErrorCode code, std::string what_failed)
    : handle_(nullptr, sqlite3_close_v2), code_(code), what_failed_(std::move(what_failed)) {
  const int access = mode == Mode::read    ? SQLITE_OPEN_READONLY
                     : mode == Mode::write ? SQLITE_OPEN_READWRITE
                                           : SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE;
  sqlite3* handle = nullptr;
  const int status = sqlite3_open_v2(path.c_str(), &handle, access | SQLITE_OPEN_NOMUTEX, nullptr);
  handle_.reset(handle);
  check(status);
}

void Database::share(const Context& context) {
  waiting_ = std::make_unique<Waiting>(Waiting{context});
  sqlite3_busy_handler(handle(), wait_for_lock, waiting_.get());
  if (!context.cancelled) return;
  constexpr int steps_between_polls = 20'000;
  sqlite3_progress_handler(
      handle(), steps_between_polls,
      [](void* waiting) { return static_cast<Waiting*>(waiting)->context.cancelled() ? 1 : 0; },
      waiting_.get());
}

int Database::wait_for_lock(void* waiting, int earlier_tries) {
  auto& [context, deadline] = *static_cast<Waiting*>(waiting);
  const auto now = std::chrono::steady_clock::now();
  if (earlier_tries == 0)
    deadline = now + std::chrono::milliseconds(
                         CPLAtoGIntBig(CPLGetConfigOption("SQLITE_BUSY_TIMEOUT", "10000")));
  if (now >= deadline || (context.cancelled && context.cancelled())) return 0;
  // A busy writer leaves only short gaps between its transactions.
  std::this_thread::sleep_for(std::chrono::milliseconds(1));
  return 1;
}

bool Database::is_database() const {
  const int status =
      sqlite3_exec(handle(), "SELECT 1 FROM sqlite_master LIMIT 1", nullptr, nullptr, nullptr);
  if (status != SQLITE_NOTADB) check(status);
  return status == SQLITE_OK;
}

std::vector<std::string> Database::texts(std::string_view sql,
                                         std::initializer_list<Value> parameters) const {
  std::vector<std::string> found;
  Statement query(*this, sql);
  for (query.with(parameters); query.next();) found.push_back(query.text(0));
  return found;
}

std::string Database::text(std::string_view sql, std::initializer_list<Value> parameters) const {
  Statement query(*this, sql);
  return query.with(parameters).next() ? query.text(0) : "";
}

// NOLINTNEXTLINE(readability-make-member-function-const): it changes the database.
void Database::execute(const std::string& sql) {
  check(sqlite3_exec(handle(), sql.c_str(), nullptr, nullptr, nullptr));
}

void Database::check(int status) const {
  if (status == SQLITE_OK || status == SQLITE_ROW || status == SQLITE_DONE) return;
  if (status == SQLITE_NOMEM) throw std::bad_alloc();
  if (waiting_) waiting_->context.check();
  fail(code_, "{}: {}", what_failed_, status == SQLITE_BUSY ? in_use : sqlite3_errmsg(handle()));
}

Statement::Statement(const Database& database, std::string_view sql)
    : database_(&database), handle_(nullptr, sqlite3_finalize) {
  sqlite3_stmt* handle = nullptr;
  database.check(sqlite3_prepare_v2(database.handle(), sql.data(), static_cast<int>(sql.size()),
                                    &handle, nullptr));
  handle_.reset(handle);
}

void Statement::bind(std::size_t parameter, const Value& value) {
  const int at = static_cast<int>(parameter) + 1;
  // A null pointer would bind NULL rather than empty text.
  const auto start = [](std::string_view text) { return text.empty() ? "" : text.data(); };
  const int status = std::visit(
      Overloaded{[&](Null) { return sqlite3_bind_null(handle(), at); },
                 [&](std::int64_t number) { return sqlite3_bind_int64(handle(), at, number); },
                 [&](double number) { return sqlite3_bind_double(handle(), at, number); },
                 [&](std::string_view text) {
                   return sqlite3_bind_text64(handle(), at, start(text), text.size(), SQLITE_STATIC,
                                              SQLITE_UTF8);
                 },
                 [&](Blob blob) {
                   return sqlite3_bind_blob64(handle(), at, start(blob.bytes), blob.bytes.size(),
                                              SQLITE_STATIC);
                 }},
      value);
  if (status != SQLITE_OK) database_->check(status);
}

Statement& Statement::with(std::initializer_list<Value> parameters) {
  reset();
  std::size_t parameter = 0;
  for (const Value& value : parameters) bind(parameter++, value);
  return *this;
}

bool Statement::next() {
  const int status = sqlite3_step(handle());
  database_->check(status);
  if (status == SQLITE_DONE) reset();
  return status == SQLITE_ROW;
}

// NOLINTNEXTLINE(readability-make-member-function-const): it changes the statement.
void Statement::reset() { sqlite3_reset(handle()); }

Value Statement::operator[](std::size_t column) const {
  return value_of(sqlite3_column_value(handle(), static_cast<int>(column)));
}

std::int64_t Statement::integer(std::size_t column) const {
  return sqlite3_column_int64(handle(), static_cast<int>(column));
}

}  // namespace acetate::io
