#include <atomic>
#include <csignal>
#include <iostream>

#include "acetate/io/data/text.hpp"
#include "arguments.hpp"
#include "progress_bar.hpp"

namespace acetate::cli {
namespace {

std::atomic<bool> interrupted = false;

/// The first signal stops the job in good order. A second one kills the process as usual.
void catch_signals() {
  struct sigaction action{};
  action.sa_handler = [](int) { interrupted = true; };
  action.sa_flags = static_cast<int>(SA_RESETHAND | SA_RESTART);
  for (const int signal : {SIGINT, SIGTERM}) sigaction(signal, &action, nullptr);
  // A file that outgrows its limit then fails like one on a full disk.
  static_cast<void>(std::signal(SIGXFSZ, SIG_IGN));
}

std::string one_line(const Summary& summary) {
  std::size_t features = 0;
  for (const Summary::Input& input : summary.inputs) features += input.features;
  double seconds = 0;
  for (const Summary::Stage& stage : summary.stages) seconds += stage.seconds;
  return fmt::format("wrote {} from {} to {} (layer {}) in {:.2f} s",
                     io::counted(summary.rows, "row"), io::counted(features, "feature"),
                     summary.output, summary.layer, seconds);
}

void serve(const Request& request, ProgressBar& bar) {
  catch_signals();
  Monitor monitor;
  monitor.progress = [&](std::string_view stage, double fraction) { bar.show(stage, fraction); };
  monitor.cancelled = [] { return interrupted.load(); };
  monitor.notice = [&](const std::string& notice) { bar.print_line("acetate: notice: " + notice); };
  const Summary summary = run(request.job, monitor);
  bar.print_line("acetate: " + one_line(summary));
  if (request.json) std::cout << to_json(summary) << '\n';
}

}  // namespace
}  // namespace acetate::cli

int main(int argc, char** argv) {
  using namespace acetate;
  cli::ProgressBar bar;
  try {
    if (const auto request = cli::parse_arguments(argc, argv)) cli::serve(*request, bar);
    return 0;
  } catch (const std::exception& failure) {
    bar.print_line(std::string("acetate: error: ") + failure.what());
    const auto* error = dynamic_cast<const Error*>(&failure);
    return error != nullptr && error->code() == ErrorCode::usage ? 2 : 1;
  }
}
