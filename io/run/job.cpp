#include "acetate/io/job.hpp"

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/task_arena.h>

#include <chrono>
#include <filesystem>

#include "acetate/io/data/locator.hpp"
#include "acetate/io/data/text.hpp"
#include "acetate/io/data/units.hpp"
#include "acetate/io/rules/attribute_plan.hpp"
#include "acetate/io/rules/interpolation.hpp"
#include "acetate/io/run/globe.hpp"
#include "acetate/io/run/tables.hpp"
#include "acetate/io/run/verify.hpp"
#include "acetate/io/write/destination.hpp"

namespace acetate {
namespace io {
namespace {

void check_usage(const Job& job) {
  if (job.inputs.empty()) fail(ErrorCode::usage, "no input was given");
  if (job.output.empty()) fail(ErrorCode::usage, "no output was given; name one with -o");
  if (job.threads < 0) fail(ErrorCode::usage, "the number of threads cannot be negative");
  if (!job.sphere && (job.oriented || !job.densify.empty())) {
    fail(ErrorCode::usage, "{} needs --sphere", job.oriented ? "--oriented" : "--densify");
  }
  const bool has_rules = !job.fields.empty() || !job.where.empty() || !job.columns.empty() ||
                         !job.prefixes.empty() || !job.merges.empty() || job.dissolve;
  if (job.interpolation && (job.inputs.size() != 2 || has_rules)) {
    fail(ErrorCode::usage,
         "interpolate takes a source and a target, and no other rules for attributes");
  }
  if (job.operation == Operation::clip && job.inputs.size() < 2) {
    fail(ErrorCode::usage, "clip needs a second input to clip the first by");
  }
}

/// Runs `step(i)` for all inputs at once. If several fail, reports the first input's failure.
void for_each_input(std::size_t count, const std::function<void(Index)>& step) {
  std::vector<std::exception_ptr> failures(count);
  detail::parallel_tasks(count, [&](Index i) {
    try {
      step(i);
    } catch (...) {
      failures[i] = std::current_exception();
    }
  });
  for (const std::exception_ptr& failure : failures) {
    if (failure) std::rethrow_exception(failure);
  }
}

/// One job, stage by stage.
class Run {
 public:
  Run(const Job& job, const Monitor& monitor) : job_(job), monitor_(monitor) {
    const Locator output = Locator::parse(job.output);
    target_ = {output.path, job.layer.empty() ? output.layer : job.layer, job.overwrite,
               !writes_weights()};
    if (target_.layer.empty() && !output.is_postgis())
      target_.layer = std::filesystem::path(output.path).stem();
  }

  Summary run() && {
    timed("read", [&] { read(open()); });
    timed("overlay", [&] { overlay(); });
    timed("write", [&] { write(); });
    if (job_.verify && !writes_weights())
      timed("verify", [&] {
        destination_->verify([&](const std::string& draft) { verify(draft, result_, monitor_); },
                             job_.sphere);
      });
    monitor_.check();
    timed("commit", [&] { destination_->commit(); });
    return std::move(summary_);
  }

 private:
  void timed(const char* stage, const std::function<void()>& work) {
    const auto start = std::chrono::steady_clock::now();
    work();
    const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - start;
    summary_.stages.push_back({stage, spent.count()});
  }

  void notify(const std::string& notice) {
    summary_.notices.push_back(notice);
    if (monitor_.notice) monitor_.notice(notice);
  }

  [[nodiscard]] bool writes_weights() const {
    return job_.interpolation && job_.interpolation->weights_only;
  }

  using Readers = std::vector<std::unique_ptr<Reader>>;

  /// Finds every mistake that can be found without reading a feature.
  Readers open() {
    if (!job_.crs.empty()) result_.crs = Crs::parse(job_.crs);
    destination_ = open_destination(target_);
    const std::size_t count = job_.inputs.size();
    Readers readers(count);
    for_each_input(count, [&](Index i) { readers[i] = open_input(job_.inputs[i]); });
    std::vector<LayerInfo> inputs;
    for (const auto& reader : readers) {
      inputs.push_back(reader->info());
      if (!result_.crs) result_.crs = reader->info().crs;
    }
    if (!job_.sphere && inputs[0].is_geography) {
      notify(inputs[0].label() + ": is geography, so the overlay is on the sphere");
      job_.sphere = true;
    }
    choose_geometry();
    if (job_.interpolation) {
      interpolation_.emplace(*job_.interpolation, inputs[0]);
    } else {
      attributes_.emplace(job_, job_.row_mode(), inputs);
    }
    return readers;
  }

  void choose_geometry() {
    Crs& crs = result_.crs;
    if (job_.sphere && !job_.crs.empty() && !crs.is_in_degrees()) {
      fail(ErrorCode::usage,
           "--sphere writes longitude and latitude in degrees, which {} is not; leave out --crs",
           crs.label());
    }
    if (job_.sphere) {
      crs = crs.in_degrees();
      options_.surface = Surface::sphere;
    }
    constexpr auto length = Quantity::Kind::length;
    if (!job_.densify.empty())
      options_.densify = Quantity(job_.densify, length, "--densify").radians(crs);
    if (!job_.grid.empty())
      options_.grid = Quantity(job_.grid, length, "--grid").in_coordinates(crs);
  }

  void read(const Readers& readers) {
    result_.layers.resize(readers.size());
    for_each_input(readers.size(), [&](Index i) { result_.layers[i] = read_layer(*readers[i]); });
    for (const Layer& layer : result_.layers) {
      for (const std::string& notice : layer.notices) notify(notice);
      summary_.inputs.push_back({layer.source, layer.name, layer.crs.label(), layer.fids.size(),
                                 layer.shapes.point_count()});
    }
  }

  Layer read_layer(Reader& reader) const {
    Layer layer = reader.read(result_.crs, monitor_);
    layer.shapes.oriented = job_.oriented;
    if (job_.sphere) check_for_sphere(layer);
    if (const auto& figure = result_.crs.ellipsoid) {
      auto notice = notice_of_range(layer, *figure);
      if (!notice && !job_.sphere) notice = notice_of_long_edges(layer, *figure);
      if (notice) layer.notices.push_back(*notice);
    }
    return layer;
  }

  void overlay() {
    std::vector<Shapes> shapes;
    for (Layer& layer : result_.layers) {
      shapes.push_back(job_.verify || interpolation_ ? layer.shapes : std::move(layer.shapes));
    }
    detail::Map& map = result_.map = make_map(std::move(shapes), options_, monitor_);
    summary_.vertices = map.exact.vertices;
    result_.is_snapped = options_.grid > 0;
    summary_.edges = map.exact.edges;
    summary_.faces = map.exact.faces;
    for (Index input = 0; input < result_.layers.size(); ++input) report_invalid(input);
    if (job_.history || interpolation_ || attributes_->needs_areas()) {
      result_.areas = measure(map, result_.crs.ellipsoid);
    }
    if (interpolation_) return interpolate();
    result_.rows = select_rows(map.topology, map.covers, map.features, job_.operation,
                               job_.row_mode(), monitor_);
    result_.rows_are_connected = job_.row_mode() == RowMode::faces;
    attributes_->apply(result_, monitor_);
  }

  void interpolate() {
    summary_.totals = interpolation_->apply(result_);
    if (interpolation_->counts_twice()) {
      notify(result_.layers[1].label() +
             ": features overlap, and each gets all of what lies in it, so "
             "totals grow; --divide-by covered shares it out instead");
    }
    if (!writes_weights()) draw_targets(result_, result_.layers[1].shapes, options_, monitor_);
  }

  void report_invalid(Index input) {
    const detail::Map& map = result_.map;
    const Layer& layer = result_.layers[input];
    const auto report = [&](std::span<const Index> all, const char* noun, const char* consequence) {
      std::vector<Index> own;
      for (const Index feature : map.features.in_layer(all, input))
        own.push_back(feature - map.features.first_of(input));
      if (own.empty()) return own.size();
      const std::string found = fmt::format("{}: {} ({})", layer.label(), counted(own.size(), noun),
                                            layer.name_features(own));
      if (job_.strict) fail(ErrorCode::input, "{}; repair the layer, or leave out --strict", found);
      notify(found + consequence);
      return own.size();
    };
    summary_.inputs[input].invalid_features =
        report(map.invalid_features, "invalid polygon", ", read by the non-zero winding rule");
    report(map.vanished_features, "collapsed polygon",
           " without area on the sphere, where an edge from -180 to 180 has no length; add "
           "vertices along it");
  }

  void write() {
    const bool with_history = job_.history && !writes_weights();
    std::vector<Table> tables = {writes_weights()
                                     ? interpolation_->weights_table(target_.layer, result_)
                                     : layer_table(target_.layer, result_)};
    if (with_history) tables.push_back(history_table(target_.history(), result_));
    tables.push_back(inputs_table(target_.inputs(), result_, job_));
    destination_->write(tables, monitor_, [&](const std::string& notice) { notify(notice); });
    summary_.output = Locator::without_secrets(target_.output);
    summary_.layer = target_.layer;
    summary_.crs = result_.crs.label();
    const std::size_t links = result_.rows.sources.items.size();
    summary_.rows = writes_weights() ? links - result_.rows.size() : result_.rows.size();
    summary_.history_rows = with_history ? links : 0;
  }

  Job job_;
  const Monitor& monitor_;
  Target target_;
  std::unique_ptr<Destination> destination_;
  detail::MapOptions options_;
  std::optional<AttributePlan> attributes_;
  std::optional<InterpolationPlan> interpolation_;
  Result result_;
  Summary summary_;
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
