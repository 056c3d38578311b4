#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/task_arena.h>

#include <csignal>
#include <future>
#include <optional>
#include <thread>

#include "acetate/detail/support/array.hpp"
#include "compute.hpp"
#include "interrupts.hpp"

extern "C" {
#include <storage/ipc.h>
#include <utils/guc.h>
}

namespace acetate::sql {
namespace {

using Work = std::function<void(const Context&)>;

int max_threads = 2;
int max_memory_kilobytes = 2 * 1024 * 1024;

/// The number of live `CappedMemory` objects. They nest when a query that is being read calls
/// Acetate itself.
int capped_depth = 0;

/// An input with fewer vertices than this is done sooner on the backend's own thread.
constexpr std::size_t worth_threads = 20000;

/// A thread that starts while this object lives blocks every signal, and so do the threads that it
/// starts.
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

/// The oneTBB state that a backend keeps from its first computation until it ends.
struct Scheduler {
  tbb::task_scheduler_handle handle{tbb::attach{}};
  tbb::task_arena alone{1};  ///< Has room for the backend's own thread only.
  bool backend_is_working = false;

  /// The thread that leads a parallel computation. It is here and not on the stack, so that
  /// `end_threads` can reach it.
  std::jthread leader;
};

std::optional<Scheduler> scheduler;

void stop_and_join_leader() { scheduler->leader = {}; }

/// A FATAL error calls `exit` without unwinding the stack, and `exit` destroys static objects that
/// a running thread may need. The server calls this function before `exit`.
void end_threads(int /*status*/, Datum /*argument*/) {
  stop_and_join_leader();
  if (scheduler->backend_is_working) return;  // oneTBB cannot be finalized from within its work.
  scheduler->alone.terminate();
  tbb::finalize(scheduler->handle, std::nothrow);
}

/// This is not part of `_PG_init`, which may run in the postmaster: a backend forgets the exit
/// callbacks that it inherits.
void start_scheduler() {
  if (scheduler) return;
  scheduler.emplace();
  server([] { on_proc_exit(end_threads, 0); });
}

/// Serves interrupts whenever the engine polls. The engine sees only a cancellation, and what the
/// interrupt threw is thrown again once the engine has unwound.
void compute_on_backend(const Work& work) {
  std::exception_ptr interruption;
  std::exception_ptr failure;
  const auto is_interrupted = [&] {
    try {
      if (!interruption) serve_interrupts();
    } catch (...) {
      interruption = std::current_exception();
    }
    return interruption != nullptr;
  };
  scheduler->backend_is_working = true;
  try {
    scheduler->alone.execute([&] { work({.cancelled = is_interrupted}); });
  } catch (...) {
    failure = std::current_exception();
  }
  scheduler->backend_is_working = false;
  if (interruption || failure) std::rethrow_exception(interruption ? interruption : failure);
}

void compute_on_threads(const Work& work, const std::function<void()>& meanwhile) {
  std::packaged_task<void(std::stop_token)> task(
      [&work, threads = max_threads](const std::stop_token& stop) {
        tbb::task_arena arena(std::min(threads, tbb::this_task_arena::max_concurrency()));
        arena.execute([&] { work({.cancelled = [&] { return stop.stop_requested(); }}); });
      });
  std::future<void> done = task.get_future();
  {
    const SignalsBlocked blocked;
    scheduler->leader = std::jthread(std::move(task));
  }
  try {
    meanwhile();
    while (done.wait_for(std::chrono::milliseconds(10)) != std::future_status::ready)
      serve_interrupts();
  } catch (...) {
    stop_and_join_leader();
    throw;
  }
  stop_and_join_leader();
  done.get();
}

}  // namespace

void compute(std::size_t vertices, const Work& work, const std::function<void()>& meanwhile) {
  start_scheduler();
  if (vertices >= worth_threads && max_threads > 1) return compute_on_threads(work, meanwhile);
  meanwhile();
  compute_on_backend(work);
}

CappedMemory::CappedMemory() {
  if (capped_depth++ == 0)
    detail::cap_array_memory(static_cast<std::size_t>(max_memory_kilobytes) * 1024);
}

CappedMemory::~CappedMemory() {
  if (--capped_depth == 0) detail::cap_array_memory(0);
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
  MarkGUCPrefixReserved("acetate");
}
}
