#pragma once

// The border between C++ and PostgreSQL. No exception crosses the server's frames, no longjmp
// crosses ours, and only the backend's own thread calls the server or takes its signals.
//
// Include this last: the server's headers redefine names of the C library.

#include <string>
#include <vector>

#include "acetate/engine/context.hpp"

extern "C" {
#include <postgres.h>
#include <fmgr.h>
}

namespace acetate::sql {

/// An error of Acetate's that needs a specific SQLSTATE.
struct SqlError {
  int sqlstate;
  std::string message;
};

/// A server error on its way through C++ frames. The error itself stays on the server's error stack
/// until `run_sql_function` raises it again, so nothing may call the server meanwhile.
struct ServerError {};

/// Unwinds our frames before the server ends the session.
struct SessionEnding {};

enum class Interrupts { held, served };

void call_server(void (*function)(void*), void* argument, Interrupts interrupts);

/// Runs `work`, which calls the server, and throws any server error as a `ServerError`. The server
/// leaves `work` by longjmp, so `work` must have no object with a destructor, and must not throw.
///
/// Interrupts wait until afterwards, so `work` must be short.
template <class Work>
void server(Work work) {
  call_server([](void* argument) { (*static_cast<Work*>(argument))(); }, &work, Interrupts::held);
}

/// Like `server`, for work that runs a query or waits for the client, and so must be open to
/// interrupts. The server may exit from within the work, so this must not be used while the engine
/// runs.
template <class Work>
void interruptible_server(Work work) {
  call_server([](void* argument) { (*static_cast<Work*>(argument))(); }, &work, Interrupts::served);
}

/// Runs the body of a function that SQL calls, and turns any exception into an ERROR.
Datum run_sql_function(FunctionCallInfo call, Datum (*body)(FunctionCallInfo));

std::string text_of(Datum datum);

/// Returns the items of a `text[]` of queries. Throws if the array is empty.
std::vector<std::string> texts_of(Datum array);

}  // namespace acetate::sql

/// Defines the C function `name`, whose body follows and has its arguments in `fcinfo`.
#define ACETATE_SQL_FUNCTION(name)                                                             \
  static Datum name##_body(FunctionCallInfo fcinfo);                                           \
  extern "C" {                                                                                 \
  PG_FUNCTION_INFO_V1(name);                                                                   \
  Datum name(PG_FUNCTION_ARGS) { return acetate::sql::run_sql_function(fcinfo, name##_body); } \
  }                                                                                            \
  static Datum name##_body(FunctionCallInfo fcinfo)
