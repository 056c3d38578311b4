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

  /// From now on shows progress as lines, "acetate: progress: 0.25 STAGE", on a terminal or not.
  void use_lines() { as_lines_ = true; }

  /// May be called from any thread.
  void show(std::string_view stage, double fraction);

  void print_line(std::string_view line);

 private:
  void erase();

  bool is_terminal_;
  bool as_lines_ = false;
  bool drawn_ = false;
  std::chrono::steady_clock::time_point next_draw_{};
  std::mutex mutex_;
};

}  // namespace acetate::cli
