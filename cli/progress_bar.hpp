#pragma once

#include <chrono>
#include <mutex>
#include <string_view>

namespace acetate::cli {

/// Writes all that goes to standard error. On a terminal it keeps a progress bar below the lines
/// of text.
class ProgressBar {
 public:
  ProgressBar();
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar();

  /// Makes `show` print lines such as "acetate: progress: 0.250 read", on a terminal or not.
  void use_lines() { as_lines_ = true; }

  /// Shows how far a stage has come, at most 20 times a second. Any thread may call it.
  void show(std::string_view stage, double fraction);

  /// Erases the bar and prints a line of text in its place.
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
