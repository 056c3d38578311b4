#include <oneapi/tbb/task_arena.h>

#include <atomic>
#include <csignal>
#include <future>

#include "acetate/engine/support/array.hpp"
#include "server.hpp"

extern "C" {
#include <miscadmin.h>
#include <utils/builtins.h>
#include <utils/guc.h>
}

namespace acetate::sql {
namespace {

int max_threads = 2;
int max_memory_kilobytes = 2 * 1024 * 1024;

/// A query's own expressions may call us again while we read it.
int capped_depth = 0;

/// Less input than this is done sooner on the backend's own thread.
constexpr std::size_t worth_threads = 20000;

bool stop_is_pending() { return QueryCancelPending != 0 || ProcDiePending != 0; }

int sqlstate_of(ErrorCode code) {
  switch (code) {
    case ErrorCode::usage: return ERRCODE_INVALID_PARAMETER_VALUE;
    case ErrorCode::input: return ERRCODE_DATA_EXCEPTION;
    case ErrorCode::limit: return ERRCODE_PROGRAM_LIMIT_EXCEEDED;
    case ErrorCode::cancelled: return ERRCODE_QUERY_CANCELED;
    default: return ERRCODE_INTERNAL_ERROR;
  }
}

/// A thread that starts while this lives blocks every signal, and so does each that it starts.
class SignalsBlocked {
 public:
  SignalsBlocked() {
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before_);
  }
  SignalsBlocked(const SignalsBlocked&) = delete;
  SignalsBlocked& operator=(const SignalsBlocked&) = delete;
  ~SignalsBlocked() { pthread_sigmask(SIG_SETMASK, &before_, nullptr); }

 private:
  sigset_t before_{};
};

}  // namespace

void call_server(void (*function)(void*), void* argument) {
  MemoryContext context = CurrentMemoryContext;
  ErrorData* volatile error = nullptr;
  PG_TRY();
  {
    function(argument);
  }
  PG_CATCH();
  {
    MemoryContextSwitchTo(context);
    error = CopyErrorData();
    FlushErrorState();
  }
  PG_END_TRY();
  if (error != nullptr) throw ServerError{error};
}

Datum serve(FunctionCallInfo call, Datum (*body)(FunctionCallInfo)) {
  ErrorData* rethrown = nullptr;
  int sqlstate = ERRCODE_INTERNAL_ERROR;
  std::array<char, 1024> message{};
  const auto note = [&](int state, std::string_view text) {
    sqlstate = state;
    text.copy(message.data(), message.size() - 1);
  };
  try {
    return body(call);
  } catch (const ServerError& error) {
    rethrown = error.data;
  } catch (const Refusal& refusal) {
    note(refusal.sqlstate, refusal.message);
  } catch (const Error& error) {
    note(sqlstate_of(error.code()), error.what());
  } catch (const std::bad_alloc&) {
    note(ERRCODE_OUT_OF_MEMORY,
         "the overlay needs more memory than acetate.max_memory allows, or than there is");
  } catch (const std::exception& error) {
    note(ERRCODE_INTERNAL_ERROR, error.what());
  }
  // Every object of ours is gone by now.
  if (rethrown != nullptr) ReThrowError(rethrown);
  CHECK_FOR_INTERRUPTS();
  ereport(ERROR, (errcode(sqlstate), errmsg("%s", message.data())));
}

void compute(std::size_t vertices, const std::function<void(const Context&)>& work,
             const std::function<void()>& meanwhile) {
  if (vertices < worth_threads || max_threads == 1) {
    meanwhile();
    static tbb::task_arena alone(1);
    return alone.execute([&] { work({.cancelled = stop_is_pending}); });
  }
  std::atomic<bool> stop = false;
  std::future<void> done;
  {
    const SignalsBlocked blocked;
    done = std::async(std::launch::async, [&, threads = max_threads] {
      tbb::task_arena arena(std::min(threads, tbb::this_task_arena::max_concurrency()));
      arena.execute([&] { work({.cancelled = [&] { return stop.load(); }}); });
    });
  }
  meanwhile();
  while (done.wait_for(std::chrono::milliseconds(10)) != std::future_status::ready)
    stop = stop_is_pending();
  done.get();
}

CappedMemory::CappedMemory() {
  if (capped_depth++ == 0)
    detail::cap_array_memory(static_cast<std::size_t>(max_memory_kilobytes) * 1024);
}

CappedMemory::~CappedMemory() {
  if (--capped_depth == 0) detail::cap_array_memory(0);
}

std::string text_of(Datum datum) {
  const char* characters = nullptr;
  server([&] { characters = TextDatumGetCString(datum); });
  return characters;
}

}  // namespace acetate::sql

extern "C" {
PG_MODULE_MAGIC;

PGDLLEXPORT void _PG_init() {
  DefineCustomIntVariable("acetate.max_threads", "The most threads that one overlay uses.", nullptr,
                          &acetate::sql::max_threads, 2, 1, 1024, PGC_USERSET, 0, nullptr, nullptr,
                          nullptr);
  DefineCustomIntVariable("acetate.max_memory", "The most memory that one overlay uses.", nullptr,
                          &acetate::sql::max_memory_kilobytes, 2 * 1024 * 1024, 1024, INT_MAX,
                          PGC_USERSET, GUC_UNIT_KB, nullptr, nullptr, nullptr);
  EmitWarningsOnPlaceholders("acetate");
}
}
