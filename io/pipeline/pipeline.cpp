#include <set>

#include "acetate/detail/support/memory.hpp"
#include "acetate/io/attributes/attribute_plan.hpp"
#include "acetate/io/attributes/interpolation.hpp"
#include "acetate/io/attributes/sides.hpp"
#include "acetate/io/formats/registry.hpp"
#include "acetate/io/history/tables.hpp"
#include "acetate/io/job.hpp"
#include "acetate/io/model/companions.hpp"
#include "acetate/io/model/locator.hpp"
#include "acetate/io/parts/part.hpp"
#include "acetate/io/parts/work_folder.hpp"
#include "acetate/io/pipeline/findings.hpp"
#include "acetate/io/pipeline/parts_on_disk.hpp"
#include "acetate/io/pipeline/setup.hpp"
#include "acetate/io/pipeline/verify.hpp"

namespace acetate {
namespace io {
namespace {

/// One job, stage by stage.
class Run {
 public:
  Run(const Job& job, const Monitor& monitor)
      : job_(job), monitor_(monitor), journal_(monitor), target_(target_of(job)) {}

  Summary run() && {
    journal_.timed("read", [&] {
      open();
      read();
    });
    journal_.timed("overlay", [&] { overlay(); });
    if (!destination_) return std::move(journal_.summary);
    journal_.timed("write", [&] { write(); });
    if (job_.verify && target_.has_geometry) journal_.timed("verify", [&] { check_draft(); });
    monitor_.report("commit", 0);
    journal_.timed("commit", [&] { destination_->commit(); });
    WorkFolder::clear(job_);
    return std::move(journal_.summary);
  }

 private:
  /// Finds every mistake that can be found without reading a feature.
  void open() {
    if (!job_.output.empty()) destination_ = open_destination(target_, monitor_);
    job_ = setup_.emplace(job_, monitor_, journal_.notifier()).job;
    overlay_.crs = setup_->crs;
    journal_.summary.crs = overlay_.crs.label();
    if (job_.interpolation) {
      interpolation_.emplace(*job_.interpolation, setup_->inputs[0]);
    } else if (job_.tool != Tool::check) {
      attributes_.emplace(job_, job_.row_mode(), setup_->inputs);
    }
  }

  void read() {
    overlay_.layers.resize(job_.inputs.size());
    inputs_.resize(job_.inputs.size());
    for_each_input(job_.inputs.size(), [&](Index i) {
      const Layer& layer = overlay_.layers[i] = setup_->read(i, monitor_);
      inputs_[i] = {layer, Digest(layer)};
    });
    for (const Input& input : inputs_) journal_.note_read(input);
    setup_->compare_extents(journal_.notifier());
  }

  void overlay() {
    std::vector<Shapes> shapes;
    for (Layer& layer : overlay_.layers) {
      shapes.push_back(job_.verify || interpolation_ ? layer.shapes : std::move(layer.shapes));
    }
    overlay_.compute(std::move(shapes), setup_->options, monitor_);
    report_overlay(overlay_, job_, journal_);
    if (interpolation_) return interpolate(results_.emplace_back(Result{overlay_}));
    if (job_.tool == Tool::check) {
      journal_.summary.faults = list_faults(results_.emplace_back(Result{overlay_}), monitor_);
      return;
    }
    for (detail::Rows& rows : overlay_.select(monitor_))
      results_.push_back({overlay_, std::move(rows), job_.row_mode() == RowMode::faces});
    if (results_.front().rows.size() == 0 && overlay_.map.paths.size() > 0 && !job_.contacts &&
        (job_.operation == Operation::intersection || job_.operation == Operation::clip)) {
      journal_.notify(
          "the result is empty; --contacts also keeps where features only touch or cross");
    }
    std::int64_t next_id = 1;
    for (Result& result : results_) {
      attributes_->apply(result, monitor_);
      add_side_columns(result);
      next_id = (result.first_id = next_id) + result.rows.size();
    }
    if (!job_.borders) return;
    if (results_.front().rows.dimension != 2)
      fail(ErrorCode::usage, "--borders is for a result that has polygons");
    borders_.emplace(borders_of(results_.front(), monitor_));
  }

  void interpolate(Result& result) {
    journal_.summary.totals = interpolation_->apply(result);
    if (interpolation_->counts_twice()) {
      journal_.notify(overlay_.layers[1].label() +
                      ": features overlap, and each gets all of what lies in it, so "
                      "totals grow; --divide-by covered shares it out instead");
    }
    if (target_.has_geometry) result.rows.cells = draw_targets(overlay_, monitor_);
  }

  void write() {
    std::vector<Table> tables = {
        target_.has_geometry ? layer_table(target_.layer, results_.front())
                             : interpolation_->weights_table(target_.layer, results_.front())};
    std::vector<std::string> suffixes;
    const auto add_companion = [&](const Result& result, std::size_t kind, const char* key) {
      tables.push_back(layer_table(
          target_.layer + suffixes.emplace_back(companion_suffixes.at(kind)), result, key));
    };
    for (const Result& result : std::span(results_).subspan(1))
      add_companion(result, static_cast<std::size_t>(result.rows.dimension), "face_id");
    if (borders_) add_companion(*borders_, 2, "border_id");
    if (job_.history && target_.has_geometry && job_.tool != Tool::check)
      tables.push_back(history_table(target_.history(), results_));
    tables.push_back(inputs_table(target_.inputs(), inputs_, overlay_.crs, job_, suffixes));
    destination_->write(tables, journal_.notifier());
    journal_.note_written(target_, tables);
  }

  void check_draft() {
    destination_->verify(
        [&](const std::string& draft) { verify(draft, results_.front(), monitor_); }, job_.sphere);
  }

  Job job_;
  const Monitor& monitor_;
  Journal journal_;
  Target target_;
  std::unique_ptr<Destination> destination_;
  std::optional<Setup> setup_;
  std::optional<AttributePlan> attributes_;
  std::optional<InterpolationPlan> interpolation_;
  std::vector<Input> inputs_;
  Overlay overlay_;
  std::vector<Result> results_;
  std::optional<Result> borders_;
};

[[noreturn]] void fail_for_memory(const Job& job) {
  if (const std::string obstacle = obstacle_to_parts(job); !obstacle.empty()) {
    fail(ErrorCode::limit,
         "out of memory, and {} cannot be honoured across parts; leave it out, overlay a smaller "
         "area, or use a larger machine",
         obstacle);
  }
  fail(ErrorCode::limit, "out of memory even in parts; {}",
       job.max_memory.empty() ? "--max-memory tries smaller ones"
                              : "allow more, or overlay a smaller area");
}

/// Tries the job in one piece, which is faster, and turns to parts if that does not fit.
Summary run_as_it_fits(const Job& job, const Monitor& monitor) {
  if (!job.max_memory.empty() || job.parts > 0 || monitor.distribute)
    return run_in_parts(job, monitor, true);
  std::set<std::string> heard;
  Monitor once = monitor;
  once.notice = [&](const std::string& notice) {
    if (heard.insert(notice).second && monitor.notice) monitor.notice(notice);
  };
  const std::size_t memory = detail::attainable_memory();
  try {
    const detail::MemoryCeiling ceiling(memory - memory / 16);
    return Run(job, once).run();
  } catch (const std::bad_alloc&) {
    if (!obstacle_to_parts(job).empty()) throw;
  }
  detail::return_freed_memory();
  const std::string notice = fmt::format(
      "the job does not fit in the {} MB that are free, so it runs in parts; --max-memory starts "
      "that way",
      memory / 1'000'000);
  once.notice(notice);
  Summary summary = run_in_parts(job, once, false);
  summary.notices.insert(summary.notices.begin(), notice);
  return summary;
}

}  // namespace
}  // namespace io

Summary run(const Job& job, const Monitor& monitor) {
  io::check_usage(job);
  Summary summary;
  try {
    detail::with_threads(job.threads, [&] { summary = io::run_as_it_fits(job, monitor); });
  } catch (const std::bad_alloc&) {
    io::fail_for_memory(job);
  }
  return summary;
}

void run_part(const std::string& task, int threads, const Context& context) {
  const std::filesystem::path path = task;
  const detail::MemoryCeiling ceiling(detail::attainable_memory());
  try {
    io::blame_work_folder(path.parent_path().parent_path(), [&] {
      detail::with_threads(threads, [&] { io::sweep_part(path, context); });
    });
  } catch (const std::bad_alloc&) {
    throw Error(ErrorCode::limit, "a worker is out of memory; give it more, or fewer threads");
  }
}

std::string_view version() { return ACETATE_VERSION; }

}  // namespace acetate
