#include "acetate/io/pipeline/parts_on_disk.hpp"

#include "acetate/detail/support/memory.hpp"
#include "acetate/io/attributes/attribute_plan.hpp"
#include "acetate/io/formats/registry.hpp"
#include "acetate/io/history/json.hpp"
#include "acetate/io/history/tables.hpp"
#include "acetate/io/model/units.hpp"
#include "acetate/io/parts/part.hpp"
#include "acetate/io/parts/section.hpp"
#include "acetate/io/parts/work_folder.hpp"
#include "acetate/io/pipeline/findings.hpp"
#include "acetate/io/pipeline/setup.hpp"

namespace acetate::io {
namespace {

namespace fs = std::filesystem;

/// What a sweep needs for a vertex, with a few crossings.
constexpr std::size_t bytes_per_vertex = 360;

/// Smaller parts would spend their time on their sides. Larger ones are no faster.
constexpr std::size_t least_room = std::size_t{64} << 20;
constexpr std::size_t most_room = std::size_t{800} << 20;

class RunInParts {
 public:
  RunInParts(const Job& job, const Monitor& monitor, bool is_asked_for)
      : job_(job),
        monitor_(monitor),
        journal_(monitor),
        target_(target_of(job)),
        destination_(open_destination(target_, monitor)),
        setup_(job, monitor, journal_.notifier()),
        attributes_(setup_.job, job.row_mode(), setup_.inputs),
        plan_{setup_.options, job.oriented, job.inputs.size(), 0, is_asked_for ? 8 : 2, {}} {
    job_ = setup_.job;
    journal_.summary.crs = setup_.crs.label();
    if (const std::string obstacle = obstacle_to_parts(job_); !obstacle.empty()) refuse(obstacle);
  }

  Summary run() && {
    const detail::MemoryCeiling ceiling(budget());
    WorkFolder work(job_);
    try {
      journal_.timed("read", [&] { make_plan(work, scan(work.path())); });
      journal_.timed("overlay", [&] { sweep(); });
      journal_.timed("join", [&] { join(); });
      journal_.timed("write", [&] { write(); });
    } catch (const Error& error) {
      // On the same data, the job would only fail again. Before that is read, it may be a passing
      // fault.
      const bool is_final = error.code() == ErrorCode::usage || error.code() == ErrorCode::input;
      if (is_final && !folder_.empty()) work.discard();
      throw;
    }
    monitor_.report("commit", 0);
    journal_.timed("commit", [&] { destination_->commit(); });
    work.discard();
    return std::move(journal_.summary);
  }

  [[noreturn]] static void refuse(const std::string& obstacle) {
    fail(ErrorCode::usage,
         "{} cannot be honoured across parts; leave it out, or run the job in one piece, without "
         "--max-memory, --parts or Dask",
         obstacle);
  }

 private:
  /// Returns the ceiling for the process, having set the room for a part.
  std::size_t budget() {
    const std::size_t held = detail::resident_memory();
    std::size_t most = detail::attainable_memory();
    if (!job_.max_memory.empty()) {
      const std::size_t asked = parse_bytes(job_.max_memory, "--max-memory");
      const std::size_t least = held + 2 * least_room;
      if (asked < least) {
        journal_.notify(fmt::format("--max-memory {} is below the {} MB that any run may need",
                                    job_.max_memory, least / 1'000'000));
      }
      most = std::min(most, std::max(asked, least));
    }
    // Not every allocation asks first, and pages count only once they are touched.
    most -= std::min(most, most / 8 + least_room / 4);
    room_ = std::clamp(most - std::min(most, held), least_room, most_room);
    return most;
  }

  /// Spills the inputs. Returns a text that differs if anything that they hold does.
  std::string scan(const fs::path& work) {
    const std::size_t count = job_.inputs.size();
    std::vector<Sample> samples(count);
    std::vector<std::uint64_t> hashes(count);
    inputs_.resize(count);
    for_each_input(count, [&](Index i) {
      SpillWriter spill(spill_path(work, i), i, plan_.reach(), samples[i]);
      inputs_[i].info = setup_.read(i, monitor_, [&](const Layer& features) {
        if (const auto& paths = features.shapes.paths(); paths.size() > 0) {
          fail(ErrorCode::input,
               "{}, fid {}: has points or lines, and a job in parts takes only polygons; run it in "
               "one piece, with more memory or on a smaller area",
               features.label(), features.fids[paths.features.front()]);
        }
        spill.add(features);
        inputs_[i].digest.add(features);
      });
      hashes[i] = spill.finish();
    });
    plan_.marks = Sample::merged(samples);
    if (plan_.marks.empty()) plan_.marks.push_back(0);
    for (std::size_t i = 0; i < count; ++i) {
      journal_.note_read(inputs_[i]);
      journal_.summary.parts.spilled_bytes += fs::file_size(spill_path(work, i));
    }
    setup_.compare_extents(journal_.notifier());
    return packed(hashes);
  }

  /// Takes up the plan of an interrupted run, if that was the same job on the same data.
  void make_plan(WorkFolder& work, const std::string& data) {
    const std::string job = fmt::format("{} {} {} {} {}", version(), name(job_.operation),
                                        setup_.crs.definition(), options_json(job_, {}), data);
    folder_ = work.open_plan(fmt::format("{:016x}", std::hash<std::string>()(job)));
    if (fs::exists(folder_ / "plan")) {
      const auto earlier = unpacked<Plan>(Store(folder_ / "plan").contents());
      plan_.parts = earlier.parts;
    } else {
      std::size_t load = 2 * journal_.summary.parts.spilled_bytes;
      for (const Input& input : inputs_) load += bytes_per_vertex * input.digest.vertices;
      plan_.parts = std::min(plan_.marks.size(),
                             std::max(load / room_ + 1, static_cast<std::size_t>(job_.parts)));
    }
    StoreWriter(folder_ / "plan").finish(packed(plan_));
  }

  void sweep() {
    std::vector<std::string> tasks;
    for (std::size_t part = 0; part < plan_.parts; ++part) {
      if (const fs::path path = folder_ / std::to_string(part); !fs::exists(path))
        tasks.push_back(path);
    }
    Summary::Parts& parts = journal_.summary.parts;
    parts.count = plan_.parts;
    parts.resumed = parts.count - tasks.size();
    if (parts.resumed > 0) {
      journal_.notify(fmt::format("resuming: an earlier run finished {} of {}", parts.resumed,
                                  counted(parts.count, "part")));
    }
    if (monitor_.distribute) return monitor_.distribute(tasks);
    const Context quiet{.cancelled = monitor_.cancelled};
    for (std::size_t done = parts.resumed; const std::string& task : tasks) {
      monitor_.report("parts", static_cast<double>(done++) / static_cast<double>(parts.count));
      sweep_part(task, quiet);
    }
  }

  /// With no rows, but all that gives a table its columns.
  [[nodiscard]] Result blank_result(const Overlay& overlay) const {
    Result result{overlay, {}, plan_.options.mode == RowMode::faces};
    attributes_.apply(result, monitor_);
    return result;
  }

  void join() {
    const Overlay blank = overlay_naming({}, setup_.inputs, plan_.options);
    joined_ = join_parts(folder_, plan_, geometry_type(blank_result(blank)),
                         room_ / bytes_per_vertex / 2, monitor_);
    journal_.summary.parts.result_bytes = joined_.part_bytes;
    journal_.summary.parts.crossing_bytes = joined_.crossing_bytes;
    report_features();
    detail::return_freed_memory();
  }

  void report_features() {
    std::vector<StoredFeature> features = joined_.invalid;
    std::ranges::copy(joined_.vanished, std::back_inserter(features));
    std::ranges::sort(features, {}, &StoredFeature::key);
    Overlay overlay = overlay_naming(features, setup_.inputs, plan_.options);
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
    report_overlay(overlay, job_, journal_);
  }

  [[nodiscard]] std::shared_ptr<Section> load(std::size_t slab) const {
    return std::make_shared<Section>(folder_, joined_, slab, setup_.inputs, plan_.options);
  }

  /// Has a table take its rows from one slab after another.
  void feed(Table& table, const std::function<Table(Section&)>& table_of) {
    table.section_count = joined_.slabs.size();
    table.section = [this, table_of, next_id = std::int64_t{1}](std::size_t slab) mutable {
      const std::shared_ptr<Section> section = load(slab);
      Result& result = section->result();
      attributes_.apply(result, monitor_);
      result.first_id = slab == 0 ? 1 : next_id;
      next_id = result.first_id + result.rows.size();
      Table own = table_of(*section);
      own.fill = [section, fill = std::move(own.fill)](std::size_t number, Batch& batch) {
        fill(number, batch);
      };
      return own;
    };
  }

  void write() {
    for (std::size_t slab = 0; slab < joined_.slabs.size() && attributes_.infers_types(); ++slab)
      attributes_.survey(load(slab)->result(), monitor_);
    Overlay overlay = overlay_naming({}, setup_.inputs, plan_.options);
    overlay.crs = setup_.crs;
    const Result blank = blank_result(overlay);
    std::vector<Table> tables = {layer_table(target_.layer, blank)};
    feed(tables.back(), [](Section& section) {
      return layer_table({}, section.result(), "face_id",
                         [&section](Index row, Batch& batch) { section.draw(row, batch); });
    });
    if (job_.history) {
      feed(tables.emplace_back(history_table(target_.history(), {&blank, 1})),
           [](Section& section) { return history_table({}, {&section.result(), 1}); });
    }
    tables.push_back(inputs_table(target_.inputs(), inputs_, setup_.crs, job_));
    destination_->write(tables, journal_.notifier());
    journal_.note_written(target_, tables);
  }

  Job job_;
  const Monitor& monitor_;
  Journal journal_;
  Target target_;
  std::unique_ptr<Destination> destination_;
  Setup setup_;
  AttributePlan attributes_;
  Plan plan_;
  std::size_t room_ = 0;
  std::vector<Input> inputs_;
  fs::path folder_;
  Joined joined_;
};

}  // namespace

std::string obstacle_to_parts(const Job& job) {
  const std::initializer_list<std::pair<bool, std::string_view>> obstacles = {
      {job.tool != Tool::overlay, tool_names.at(static_cast<std::size_t>(job.tool))},
      {job.interpolation.has_value(), "interpolate"},
      {job.dissolve.has_value(), "--dissolve"},
      {!job.tolerance.empty(), "--tolerance"},
      {!job.min_area.empty(), "--min-area"},
      {!job.min_width.empty(), "--min-width"},
      {job.sphere && !job.grid.empty(), "--grid on the sphere"},
      {job.contacts, "--contacts"},
      {job.borders, "--borders"},
      {job.arcs, "--arcs"},
      {job.verify, "--verify"}};
  for (const auto& [applies, name] : obstacles) {
    if (applies) return std::string(name);
  }
  return {};
}

Summary run_in_parts(const Job& job, const Monitor& monitor, bool is_asked_for) {
  if (const std::string obstacle = obstacle_to_parts(job); !obstacle.empty())
    RunInParts::refuse(obstacle);
  RunInParts run(job, monitor, is_asked_for);
  Summary summary;
  blame_work_folder(WorkFolder::path_for(job), [&] { summary = std::move(run).run(); });
  return summary;
}

}  // namespace acetate::io
