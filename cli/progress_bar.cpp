#include "progress_bar.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <iostream>

#include "acetate/io/system/terminal.hpp"
#include "report.hpp"

namespace acetate::cli {

ProgressBar::ProgressBar() : is_terminal_(io::standard_error_is_terminal()) {}

ProgressBar::~ProgressBar() { erase(); }

void ProgressBar::show(std::string_view stage, double fraction) {
  if (!is_terminal_ && !as_lines_) return;
  const std::scoped_lock lock(mutex_);
  const auto now = std::chrono::steady_clock::now();
  if (now < next_draw_) return;
  next_draw_ = now + std::chrono::milliseconds(50);
  constexpr std::size_t width = 30;
  fraction = std::clamp(fraction, 0.0, 1.0);
  if (as_lines_) {
    std::cerr << fmt::format("acetate: progress: {:.3f} {}\n", fraction, stage);
    return;
  }
  const std::string filled(static_cast<std::size_t>(fraction * width), '#');
  std::cerr << fmt::format("\r{:<12} [{:.<{}}] {:3.0f}%", stage, filled, width, 100 * fraction);
  drawn_ = true;
}

void ProgressBar::print_line(std::string_view line) {
  const std::scoped_lock lock(mutex_);
  erase();
  std::cerr << printable(line) + '\n';
}

void ProgressBar::erase() {
  if (drawn_) std::cerr << "\r\x1b[K";
  drawn_ = false;
}

}  // namespace acetate::cli
