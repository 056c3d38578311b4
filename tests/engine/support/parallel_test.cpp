#include "acetate/detail/support/parallel.hpp"

#include <gtest/gtest.h>

#include <atomic>
#include <chrono>
#include <stdexcept>
#include <thread>

namespace acetate::detail {
namespace {

TEST(ParallelTasks, AnExceptionDoesNotCutShortALoopInAnotherTask) {
  using namespace std::chrono_literals;
  constexpr int steps = 50;
  std::atomic<int> done = 0;
  std::atomic<bool> returned_early = false;
  const auto task = [&](Index i) {
    if (i == 1) {
      for (int waits = 0; waits < 1000 && done == 0; ++waits) std::this_thread::sleep_for(1ms);
      throw std::runtime_error("stop");
    }
    parallel_tasks(steps, [&](Index) {
      ++done;
      std::this_thread::sleep_for(1ms);
    });
    returned_early = done < steps;
  };
  EXPECT_THROW(parallel_tasks(2, task), std::runtime_error);
  EXPECT_FALSE(returned_early);
}

}  // namespace
}  // namespace acetate::detail
