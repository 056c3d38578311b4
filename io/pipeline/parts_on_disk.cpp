// Runs a job that is larger than memory, by spatial partitioning. Reading spills each input to a
// work folder and samples the x of its vertices. The quantiles of the sample cut the map into
// vertical strips with about equal numbers of vertices, which are overlaid one at a time
// (parts/part.cpp), here or on other machines. The rows that cross from strip to strip are then
// joined (parts/join.cpp).
//
// Finished parts stay on disk, so an interrupted job resumes. Their folder is named by a hash of
// the version, the options and the data, so parts are reused only for the same job.

#include <deque>

#include "acetate/detail/support/system.hpp"
#include "acetate/io/history/json.hpp"
#include "acetate/io/parts/loaded_strip.hpp"
#include "acetate/io/parts/part.hpp"
#include "acetate/io/parts/work_folder.hpp"
#include "acetate/io/pipeline/parts.hpp"
#include "acetate/io/tools/overlay_notices.hpp"

namespace acetate::io {

namespace {

namespace fs = std::filesystem;

/// The memory that an overlay needs for each vertex, allowing for a few crossings.
constexpr std::size_t bytes_per_vertex = 360;

/// Larger parts are no faster.
constexpr std::size_t max_part_memory = std::size_t{800} << 20;

class PartsOnDisk : public Parts {
 public:
  PartsOnDisk(Plan& plan, Reporter& reporter, std::size_t ceiling, int halvings)
      : plan_(plan),
        reporter_(reporter),
        work_(plan.job),
        split_{plan.options, plan.job.oriented, plan.inputs.size(), 0, halvings, {}},
        part_memory_(std::clamp(ceiling - std::min(ceiling, detail::resident_memory()),
                                min_part_memory, max_part_memory)) {
    // Parts are joined edge by edge, so each must have all its edges.
    plan.options.planning = split_.options.planning = {};
  }

  void read() override {
    const std::size_t count = plan_.inputs.size();
    std::vector<VertexSample> samples(count);
    std::deque<SpillWriter> spills;
    for (Index i = 0; i < count; ++i)
      spills.emplace_back(spill_path(work_.path(), i), i, split_.reach(), samples[i]);
    plan_.read(reporter_, true, [&](Index input, const Layer& features) {
      if (const auto& paths = features.shapes.paths(); paths.size() > 0) {
        fail(ErrorCode::input,
             "{}, fid {}: has points or lines, and a job in parts takes only polygons; run it in "
             "one piece, with more memory or on a smaller area",
             features.label(), features.fids[paths.features.front()]);
      }
      spills[input].add(features);
    });
    std::vector<std::uint64_t> hashes;
    for (std::size_t i = 0; i < count; ++i) {
      hashes.push_back(spills[i].finish());
      reporter_.summary.parts.spilled_bytes += fs::file_size(spill_path(work_.path(), i));
    }
    split_.quantiles = VertexSample::merged(samples);
    if (split_.quantiles.empty()) split_.quantiles.push_back(0);
    split_job(packed(hashes));
  }

  void overlay() override {
    sweep();
    reporter_.start("join");
    const Overlay empty = overlay_without_geometry({}, plan_.inputs, plan_.options);
    const GeometryType type = geometry_type({empty, {}, plan_.options.mode == RowMode::faces});
    joined_ =
        join_parts(folder_, split_, type, part_memory_ / bytes_per_vertex / 2, reporter_.monitor);
    reporter_.summary.parts.result_bytes = joined_.part_bytes;
    reporter_.summary.parts.crossing_bytes = joined_.crossing_bytes;
    report_features();
    detail::return_freed_memory();
  }

  [[nodiscard]] std::size_t size() const override { return joined_.strips.size(); }

  std::shared_ptr<Part> load(std::size_t number) override {
    return std::make_shared<LoadedStrip>(folder_, joined_, number, plan_.inputs, plan_.options);
  }

  /// A failure before the inputs have been read may be temporary, so earlier parts are then kept.
  void discard() override {
    if (!folder_.empty()) work_.discard();
  }

 private:
  /// Chooses the number of parts and stores the plan. If an interrupted run had the same job and
  /// the same data, its number of parts is used again.
  void split_job(const std::string& data) {
    const std::string job = fmt::format("{} {} {} {} {}", version(), name(plan_.job.operation),
                                        plan_.crs.definition(), options_json(plan_.job, {}), data);
    folder_ = work_.open_plan(fmt::format("{:016x}", std::hash<std::string>()(job)));
    if (fs::exists(folder_ / "plan")) {
      const auto earlier = unpacked<PartsPlan>(BlockFile(folder_ / "plan").contents());
      split_.parts = earlier.parts;
    } else {
      std::size_t load = 2 * reporter_.summary.parts.spilled_bytes;
      for (const Digest& input : plan_.digests) load += bytes_per_vertex * input.vertices;
      split_.parts =
          std::min(split_.quantiles.size(),
                   std::max(load / part_memory_ + 1, static_cast<std::size_t>(plan_.job.parts)));
    }
    BlockFileWriter(folder_ / "plan").finish(packed(split_));
  }

  void sweep() {
    std::vector<std::string> tasks;
    for (std::size_t part = 0; part < split_.parts; ++part) {
      if (const fs::path path = folder_ / std::to_string(part); !fs::exists(path))
        tasks.push_back(path);
    }
    Summary::Parts& parts = reporter_.summary.parts;
    parts.count = split_.parts;
    parts.resumed = parts.count - tasks.size();
    if (parts.resumed > 0) {
      reporter_.notify(fmt::format("resuming: an earlier run finished {} of {}", parts.resumed,
                                   counted(parts.count, "part")));
    }
    if (reporter_.monitor.distribute) return reporter_.monitor.distribute(tasks);
    const Context silent{.cancelled = reporter_.monitor.cancelled};
    for (std::size_t done = parts.resumed; const std::string& task : tasks) {
      reporter_.monitor.report("parts",
                               static_cast<double>(done++) / static_cast<double>(parts.count));
      sweep_part(task, silent);
    }
  }

  void report_features() {
    std::vector<StoredFeature> features = joined_.invalid;
    std::ranges::copy(joined_.vanished, std::back_inserter(features));
    std::ranges::sort(features, {}, &StoredFeature::key);
    Overlay overlay = overlay_without_geometry(features, plan_.inputs, split_.options);
    const auto numbered = [&](std::span<const StoredFeature> some) {
      std::vector<Index> numbers;
      for (const StoredFeature& feature : some) {
        const auto found = std::ranges::lower_bound(features, feature.key, {}, &StoredFeature::key);
        numbers.push_back(static_cast<Index>(found - features.begin()));
      }
      std::ranges::sort(numbers);
      return numbers;
    };
    overlay.map.invalid_features = numbered(joined_.invalid);
    overlay.map.vanished_features = numbered(joined_.vanished);
    overlay.map.largest_move = joined_.largest_move;
    overlay.map.exact = {};
    report_overlay(overlay, *plan_.algorithm, plan_.job.strict, reporter_);
  }

  Plan& plan_;
  Reporter& reporter_;
  WorkFolder work_;
  PartsPlan split_;
  std::size_t part_memory_;  ///< The memory for one part.
  fs::path folder_;
  JoinedParts joined_;
};

}  // namespace

std::unique_ptr<Parts> parts_on_disk(Plan& plan, Reporter& reporter, std::size_t ceiling,
                                     int halvings) {
  return std::make_unique<PartsOnDisk>(plan, reporter, ceiling, halvings);
}

}  // namespace acetate::io
