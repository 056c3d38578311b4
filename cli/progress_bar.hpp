#pragma once

#include <chrono>
#include <mutex>
#include <string_view>

namespace acetate::cli {

/// Owns standard error: lines of text, and below them a bar if it is a terminal.
class ProgressBar {
 public:
  ProgressBar();
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar();

  /// May be called from any thread.
  void show(std::string_view stage, double fraction);

  void print_line(std::string_view line);

 private:
  void erase();

  bool is_terminal_;
  bool drawn_ = false;
  std::chrono::steady_clock::time_point next_draw_{};
  std::mutex mutex_;
};

}  // namespace acetate::cli
