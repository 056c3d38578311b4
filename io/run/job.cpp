#include "acetate/io/job.hpp"

#include <oneapi/tbb/task_arena.h>

#include "acetate/io/data/locator.hpp"
#include "acetate/io/rules/attribute_plan.hpp"
#include "acetate/io/rules/interpolation.hpp"
#include "acetate/io/run/findings.hpp"
#include "acetate/io/run/setup.hpp"
#include "acetate/io/run/tables.hpp"
#include "acetate/io/run/verify.hpp"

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
    monitor_.check();
    journal_.timed("commit", [&] { destination_->commit(); });
    return std::move(journal_.summary);
  }

 private:
  /// Finds every mistake that can be found without reading a feature.
  void open() {
    if (!job_.output.empty()) destination_ = open_destination(target_);
    job_ = setup_.emplace(job_, journal_.notifier()).job;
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
    for_each_input(job_.inputs.size(), [&](Index i) {
      overlay_.layers[i] = std::exchange(setup_->readers[i], nullptr)->read(overlay_.crs, monitor_);
      setup_->prepare(overlay_.layers[i]);
    });
    for (const Layer& layer : overlay_.layers) {
      for (const std::string& notice : layer.notices) journal_.notify(notice);
      journal_.summary.inputs.push_back({layer.source, layer.name, layer.crs.label(),
                                         layer.fids.size(), layer.shapes.point_count()});
    }
  }

  void overlay() {
    std::vector<Shapes> shapes;
    for (Layer& layer : overlay_.layers) {
      shapes.push_back(job_.verify || interpolation_ ? layer.shapes : std::move(layer.shapes));
    }
    overlay_.compute(std::move(shapes), setup_->recipe, monitor_);
    report_overlay(overlay_, job_, journal_);
    if (interpolation_) return interpolate();
    if (job_.tool == Tool::check) {
      journal_.summary.faults = list_faults(result_);
      return;
    }
    result_.rows = std::move(overlay_.select(monitor_).front());
    result_.rows_are_connected = job_.row_mode() == RowMode::faces;
    attributes_->apply(result_, monitor_);
  }

  void interpolate() {
    journal_.summary.totals = interpolation_->apply(result_);
    if (interpolation_->counts_twice()) {
      journal_.notify(overlay_.layers[1].label() +
                      ": features overlap, and each gets all of what lies in it, so "
                      "totals grow; --divide-by covered shares it out instead");
    }
    if (target_.has_geometry) result_.rows.cells = draw_targets(overlay_, monitor_);
  }

  void write() {
    const bool with_history = job_.history && target_.has_geometry && job_.tool != Tool::check;
    std::vector<Table> tables = {target_.has_geometry
                                     ? layer_table(target_.layer, result_)
                                     : interpolation_->weights_table(target_.layer, result_)};
    if (with_history) tables.push_back(history_table(target_.history(), result_));
    tables.push_back(inputs_table(target_.inputs(), overlay_.layers, job_));
    destination_->write(tables, monitor_, journal_.notifier());
    Summary& summary = journal_.summary;
    summary.output = Locator::without_secrets(target_.output);
    summary.layer = target_.layer;
    summary.rows = *tables[0].rows_made;
    summary.history_rows = with_history ? tables[1].rows_made->load() : 0;
  }

  void check_draft() {
    destination_->verify([&](const std::string& draft) { verify(draft, result_, monitor_); },
                         job_.sphere);
  }

  Job job_;
  const Monitor& monitor_;
  Journal journal_;
  Target target_;
  std::unique_ptr<Destination> destination_;
  std::optional<Setup> setup_;
  std::optional<AttributePlan> attributes_;
  std::optional<InterpolationPlan> interpolation_;
  Overlay overlay_;
  Result result_{overlay_};
};

}  // namespace
}  // namespace io

Summary run(const Job& job, const Monitor& monitor) {
  io::check_usage(job);
  const int available = tbb::this_task_arena::max_concurrency();
  tbb::task_arena arena(job.threads > 0 ? std::min(job.threads, available) : available);
  try {
    return arena.execute([&] { return io::Run(job, monitor).run(); });
  } catch (const std::bad_alloc&) {
    throw Error(ErrorCode::limit, "out of memory; overlay a smaller area, or use a larger machine");
  }
}

std::string_view version() { return ACETATE_VERSION; }

}  // namespace acetate
