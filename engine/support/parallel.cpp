#include "acetate/detail/support/parallel.hpp"

#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/parallel_pipeline.h>
#include <oneapi/tbb/task_arena.h>

#ifdef ACETATE_THREAD_SANITIZER
#include <sanitizer/tsan_interface.h>
#endif

namespace acetate::detail {
namespace {

/// Tells ThreadSanitizer of an ordering that oneTBB guarantees: what was done before `release`
/// happens before what is done after `acquire`. The sanitizer cannot see into oneTBB, so this file
/// is compiled without it.
struct Fence {
#ifdef ACETATE_THREAD_SANITIZER
  void release() { __tsan_release(this); }
  void acquire() { __tsan_acquire(this); }
#else
  void release() {}
  void acquire() {}
#endif
};

/// Acquires `from`, runs `work`, and then releases `to` even if `work` throws.
template <class Work>
void run_between(Fence& from, Fence& to, const Work& work) {
  from.acquire();
  const std::unique_ptr<Fence, void (*)(Fence*)> finish(&to,
                                                        [](Fence* fence) { fence->release(); });
  work();
}

/// By default an exception in one task also cancels the loops that other tasks have started, and
/// those loops return as if they were complete. Their callers would then read memory that was never
/// filled. So each loop has a context of its own, which only its own tasks can cancel.
tbb::task_group_context own_context() { return {tbb::task_group_context::isolated}; }

}  // namespace

void parallel_tasks(std::size_t count, const std::function<void(Index)>& task) {
  if (count == 0) return;
  if (count == 1) return task(0);  // Small jobs never start a thread.
  Fence start;
  Fence end;
  start.release();
  const std::unique_ptr<Fence, void (*)(Fence*)> join(&end, [](Fence* fence) { fence->acquire(); });
  tbb::task_group_context context = own_context();
  tbb::parallel_for(
      Index{0}, static_cast<Index>(count),
      [&](Index i) { run_between(start, end, [&] { task(i); }); }, tbb::simple_partitioner(),
      context);
}

void parallel_in_order(std::size_t count,
                       const std::function<std::function<void()>(std::size_t)>& prepare) {
  struct Slot {
    std::function<void()> finish;
    Fence fence;
  };
  std::vector<Slot> slots(4 * worker_count());
  Fence last;
  for (Slot& slot : slots) slot.fence.release();
  const auto join_all = [&](Fence* fence) {
    fence->acquire();
    for (Slot& slot : slots) slot.fence.acquire();
  };
  const std::unique_ptr<Fence, decltype(join_all)> join(&last, join_all);
  std::size_t next = 0;
  const auto issue = [&](tbb::flow_control& flow) {
    if (next == count) flow.stop();
    return next++;
  };
  const auto start = [&](std::size_t number) {
    Slot& slot = slots[number % slots.size()];
    run_between(slot.fence, slot.fence, [&] { slot.finish = prepare(number); });
    return &slot;
  };
  const auto finish = [&](Slot* slot) {
    run_between(slot->fence, slot->fence,
                [&] { run_between(last, last, [&] { std::exchange(slot->finish, nullptr)(); }); });
  };
  constexpr auto in_order = tbb::filter_mode::serial_in_order;
  tbb::task_group_context context = own_context();
  tbb::parallel_pipeline(
      slots.size(),
      tbb::make_filter<void, std::size_t>(in_order, issue) &
          tbb::make_filter<std::size_t, Slot*>(tbb::filter_mode::parallel, start) &
          tbb::make_filter<Slot*, void>(in_order, finish),
      context);
}

void with_threads(int most, const std::function<void()>& work) {
  const int available = tbb::this_task_arena::max_concurrency();
  tbb::task_arena(most > 0 ? std::min(most, available) : available).execute(work);
}

void fault_in(void* memory, std::size_t bytes) {
  constexpr std::size_t page = 4096;
  parallel_for(
      bytes / page, [&](Index i) { static_cast<volatile char*>(memory)[i * page] = 0; }, 1024);
}

std::size_t worker_count() {
  return static_cast<std::size_t>(tbb::this_task_arena::max_concurrency());
}

std::size_t worker_index() {
  // A thread that has not yet entered an arena has a negative index, and is then alone.
  return static_cast<std::size_t>(std::max(0, tbb::this_task_arena::current_thread_index()));
}

}  // namespace acetate::detail
