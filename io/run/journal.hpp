#pragma once

#include <chrono>

#include "acetate/io/job.hpp"
#include "acetate/io/write/destination.hpp"

namespace acetate::io {

/// Keeps the summary of a running job, and tells its monitor.
class Journal {
 public:
  explicit Journal(const Monitor& watcher) : monitor(watcher) {}

  void notify(const std::string& notice) {
    summary.notices.push_back(notice);
    if (monitor.notice) monitor.notice(notice);
  }

  [[nodiscard]] Notify notifier() {
    return [this](const std::string& notice) { notify(notice); };
  }

  void timed(const char* stage, const std::function<void()>& work) {
    const auto start = std::chrono::steady_clock::now();
    work();
    const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - start;
    summary.stages.push_back({stage, spent.count()});
  }

  const Monitor& monitor;
  Summary summary;
};

}  // namespace acetate::io
