#include <charconv>
#include <iostream>

#include "acetate/io/model/locator.hpp"
#include "acetate/io/system/terminal.hpp"
#include "acetate/io/text/text.hpp"
#include "arguments.hpp"
#include "progress_bar.hpp"
#include "report.hpp"

namespace acetate::cli {
namespace {

Explanation answer(const Question& question) {
  if (question.face) return explain_face(question.output, *question.face);
  if (!question.point.empty())
    return explain_point(question.output, {question.point[0], question.point[1]});
  const std::string& source = question.source;
  const std::size_t colon = source.rfind(':');
  std::int64_t fid = 0;
  const char* end = source.data() + source.size();
  if (colon == std::string::npos || colon + 1 == source.size() ||
      std::from_chars(&source[colon + 1], end, fid).ptr != end) {
    io::fail(ErrorCode::usage, "--source takes INPUT:FID, such as 1:17 or parcels.shp:17, not '{}'",
             source);
  }
  return explain_source(question.output, source.substr(0, colon), fid);
}

/// Each overload of `serve` carries out one kind of task, and returns the exit status.
int serve(const Question& question, bool json, ProgressBar& bar) {
  const Explanation explanation = answer(question);
  for (const std::string& notice : explanation.notices)
    bar.print_line("acetate: notice: " + notice);
  if (json) {
    std::cout << to_json(explanation) << '\n';
  } else {
    for (const std::string& line : lines(explanation)) std::cout << printable(line) << '\n';
  }
  return 0;
}

/// Returns a monitor that shows a job's progress and notices, and cancels the job on Ctrl-C.
Monitor watch(ProgressBar& bar) {
  io::stop_on_interrupt([&bar] { bar.print_line("acetate: error: cancelled"); });
  Monitor monitor;
  monitor.progress = [&](std::string_view stage, double fraction) {
    // Once the result is being put in place, an interrupt must not end the process halfway.
    if (stage == "commit") return io::never_force_exit();
    bar.show(stage, fraction);
  };
  monitor.cancelled = io::is_interrupted;
  monitor.notice = [&](const std::string& notice) { bar.print_line("acetate: notice: " + notice); };
  return monitor;
}

/// Prints the summary of a finished task, and returns the exit status for success.
int conclude(const Summary& summary, bool json, ProgressBar& bar) {
  if (!summary.output.empty()) bar.print_line("acetate: " + one_line(summary));
  if (json) std::cout << to_json(summary) << '\n';
  return 0;
}

int serve(const View& view, bool json, ProgressBar& bar) {
  return conclude(draw(view, watch(bar)), json, bar);
}

int serve(const Job& job, bool json, ProgressBar& bar) {
  constexpr int found_faults = 3;
  const Summary summary = run(job, watch(bar));
  conclude(summary, json, bar);
  if (job.tool != Tool::check) return 0;
  for (const Summary::Fault& fault : summary.faults) {
    if (!json) std::cout << one_line(fault) << '\n';
  }
  std::cout.flush();
  bar.print_line("acetate: " + verdict(summary));
  return summary.faults.empty() ? 0 : found_faults;
}

}  // namespace
}  // namespace acetate::cli

int main(int argc, char** argv) {
  using namespace acetate;
  cli::ProgressBar bar;
  try {
    int status = 0;
    if (const auto request = cli::parse_arguments(argc, argv)) {
      if (request->progress) bar.use_lines();
      status = std::visit([&](const auto& task) { return cli::serve(task, request->json, bar); },
                          request->task);
    }
    // The result is on disk, so the program skips the destructors. Unloading GDAL and its
    // libraries would take a tenth of a small run.
    std::cout.flush();
    std::quick_exit(std::cout ? status : 1);
  } catch (const std::exception& failure) {
    io::never_force_exit();
    bar.print_line("acetate: error: " + io::without_secrets(failure.what()));
    const auto* error = dynamic_cast<const Error*>(&failure);
    std::quick_exit(error != nullptr && error->code() == ErrorCode::usage ? 2 : 1);
  }
}
