#include "acetate/engine/support/parallel.hpp"

#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

namespace acetate::detail {

void parallel_tasks(std::size_t count, const std::function<void(Index)>& task) {
  if (count == 1) {
    task(0);  // Small jobs never start a thread.
  } else if (count > 1) {
    tbb::parallel_for(Index{0}, static_cast<Index>(count), task, tbb::simple_partitioner());
  }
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
