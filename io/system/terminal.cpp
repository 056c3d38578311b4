#include "acetate/io/system/terminal.hpp"

#include <unistd.h>

#include <atomic>
#include <csignal>
#include <cstdlib>
#include <mutex>
#include <thread>

#include "acetate/io/system/locked_folder.hpp"

namespace acetate::io {
namespace {

std::atomic<bool> interrupted = false;

std::mutex exit_mutex;
bool may_force_exit = true;

void force_exit_when_overdue(const std::function<void()>& before_exit) {
  constexpr std::chrono::milliseconds poll_interval(50);
  constexpr std::chrono::milliseconds grace(700);
  while (!interrupted) std::this_thread::sleep_for(poll_interval);
  std::this_thread::sleep_for(grace);
  const std::scoped_lock lock(exit_mutex);
  if (!may_force_exit) return;
  LockedFolder::remove_all_now();
  before_exit();
  std::_Exit(1);
}

}  // namespace

bool standard_error_is_terminal() { return isatty(STDERR_FILENO) != 0; }

void stop_on_interrupt(std::function<void()> before_exit) {
  struct sigaction action{};
  action.sa_handler = [](int) { interrupted = true; };
  action.sa_flags = static_cast<int>(SA_RESETHAND | SA_RESTART);
  for (const int signal : {SIGINT, SIGTERM}) sigaction(signal, &action, nullptr);
  // With this signal ignored, exceeding the limit on file size is an ordinary write error.
  static_cast<void>(std::signal(SIGXFSZ, SIG_IGN));
  std::thread(force_exit_when_overdue, std::move(before_exit)).detach();
}

bool is_interrupted() { return interrupted; }

void never_force_exit() {
  const std::scoped_lock lock(exit_mutex);
  may_force_exit = false;
}

}  // namespace acetate::io
