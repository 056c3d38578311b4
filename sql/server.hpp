#pragma once

// The border between C++ and PostgreSQL. No exception crosses the server's frames, no longjmp
// crosses ours, and only the backend's own thread calls the server or takes its signals.
//
// Include this last: the server's headers redefine names of the C library.

#include <functional>
#include <string>

#include "acetate/engine/context.hpp"

extern "C" {
#include <postgres.h>
#include <fmgr.h>
}

namespace acetate::sql {

/// An error of ours that has its own SQLSTATE.
struct Refusal {
  int sqlstate;
  std::string message;
};

/// An error of the server's, on its way through our frames.
struct ServerError {
  ErrorData* data;
};

void call_server(void (*function)(void*), void* argument);

/// Runs `work`, which calls the server, and throws its error as a `ServerError`. The server leaves
/// `work` by longjmp, so that must have no object with a destructor, and must not throw.
template <class Work>
void server(Work work) {
  call_server([](void* argument) { (*static_cast<Work*>(argument))(); }, &work);
}

/// The body of a function that SQL calls: turns any exception into an ERROR.
Datum serve(FunctionCallInfo call, Datum (*body)(FunctionCallInfo));

/// Runs the engine on `vertices` of input, under the session's caps, and stops it if the query is
/// cancelled. `meanwhile` runs on the backend's own thread, and may call the server.
void compute(
    std::size_t vertices, const std::function<void(const Context&)>& work,
    const std::function<void()>& meanwhile = [] {});

/// Holds the engine to `acetate.max_memory` while it lives.
class CappedMemory {
 public:
  CappedMemory();
  CappedMemory(const CappedMemory&) = delete;
  CappedMemory& operator=(const CappedMemory&) = delete;
  ~CappedMemory();
};

std::string text_of(Datum datum);

}  // namespace acetate::sql

/// Defines the C function `name`, whose body follows and has its arguments in `fcinfo`.
#define ACETATE_SQL_FUNCTION(name)                                                  \
  static Datum name##_body(FunctionCallInfo fcinfo);                                \
  extern "C" {                                                                      \
  PG_FUNCTION_INFO_V1(name);                                                        \
  Datum name(PG_FUNCTION_ARGS) { return acetate::sql::serve(fcinfo, name##_body); } \
  }                                                                                 \
  static Datum name##_body(FunctionCallInfo fcinfo)
