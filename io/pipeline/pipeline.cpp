// The pipeline that every job runs through: plan, read, overlay, attributes, write. Start reading
// at `run_pipeline`. `Algorithm` hides the differences between tools, `Reader` and `Destination`
// hide the formats, and `Parts` hides whether the data is in memory or on disk.

#include <set>

#include "acetate/detail/support/system.hpp"
#include "acetate/io/formats/registry.hpp"
#include "acetate/io/job.hpp"
#include "acetate/io/model/units.hpp"
#include "acetate/io/parts/part.hpp"
#include "acetate/io/parts/work_folder.hpp"
#include "acetate/io/pipeline/output_tables.hpp"
#include "acetate/io/pipeline/usage.hpp"
#include "acetate/io/pipeline/verify.hpp"

namespace acetate {
namespace io {
namespace {

enum class Storage { memory, disk, disk_as_memory_ran_out };

/// The most memory that the process may hold. It leaves a margin, because not every allocation is
/// checked against the ceiling, and pages count only once they are touched.
std::size_t memory_ceiling(const Job& job, Reporter& reporter) {
  std::size_t most = detail::attainable_memory();
  if (!job.max_memory.empty()) {
    const std::size_t asked = parse_bytes(job.max_memory, "--max-memory");
    const std::size_t least = detail::resident_memory() + 2 * min_part_memory;
    if (asked < least) {
      reporter.notify(fmt::format("--max-memory {} is below the {} MB that any run may need",
                                  job.max_memory, least / 1'000'000));
    }
    most = std::min(most, std::max(asked, least));
  }
  const std::size_t margin =
      std::min(most / 8 + min_part_memory / 4, most / 16 + 4 * min_part_memory);
  return most - std::min(most, margin);
}

std::unique_ptr<Parts> open_parts(Plan& plan, Reporter& reporter, Storage storage,
                                  std::size_t ceiling) {
  if (storage == Storage::memory) return part_in_memory(plan, reporter);
  if (const std::string obstacle = obstacle_to_parts(plan.job); !obstacle.empty()) {
    fail(ErrorCode::usage,
         "{} cannot be honoured across parts; leave it out, or run the job in one piece, without "
         "--max-memory, --parts or Dask",
         obstacle);
  }
  // A job that was not asked to run in parts gets few halvings, so that it fails soon if it is
  // hopeless.
  return parts_on_disk(plan, reporter, ceiling, storage == Storage::disk ? 8 : 2);
}

void write(OutputTables& output, const Target& target, Destination& destination, const Plan& plan,
           Reporter& reporter) {
  reporter.start("write");
  const std::vector<Table> tables = output.make(target);
  destination.write(tables, reporter.notifier());
  reporter.note_written(target, tables);
  if (target.is_verified && target.has_geometry) {
    reporter.start("verify");
    destination.verify(
        [&](const std::string& draft) {
          verify(draft, output.part(0)->results.front(), reporter.monitor);
        },
        plan.job.sphere);
  }
  reporter.start("commit");
  reporter.monitor.report("commit", 0);
  destination.commit();
}

Summary run_pipeline(const Job& job, const Monitor& monitor, Storage storage) {
  Reporter reporter(monitor);
  reporter.start("read");
  const Target target = target_of(job);
  const auto destination = job.output.empty() ? nullptr : open_destination(target, monitor);
  Plan plan(job, monitor, reporter.notifier());
  reporter.summary.crs = plan.crs.label();
  const std::size_t most_memory = memory_ceiling(job, reporter);
  const detail::MemoryCeiling ceiling(most_memory);
  const std::unique_ptr<Parts> parts = open_parts(plan, reporter, storage, most_memory);
  try {
    parts->read();
    reporter.start("overlay");
    parts->overlay();
    OutputTables output(plan, *parts, monitor);
    if (destination) write(output, target, *destination, plan, reporter);
  } catch (const Error& error) {
    // On the same data, the job would only fail again.
    if (error.code() == ErrorCode::usage || error.code() == ErrorCode::input) parts->discard();
    throw;
  }
  parts->discard();
  if (destination && storage == Storage::memory) WorkFolder::clear(job);
  return std::move(reporter).finish();
}

Summary run_on_disk(const Job& job, const Monitor& monitor, Storage storage) {
  Summary summary;
  with_work_folder_errors(WorkFolder::path_for(job),
                          [&] { summary = run_pipeline(job, monitor, storage); });
  return summary;
}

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

/// Tries the job in one piece, which is faster, and runs it in parts if memory runs out.
Summary run_as_it_fits(const Job& job, const Monitor& monitor) {
  if (!job.max_memory.empty() || job.parts > 0 || monitor.distribute)
    return run_on_disk(job, monitor, Storage::disk);
  std::set<std::string> heard;
  Monitor once = monitor;
  once.notice = [&](const std::string& notice) {
    if (heard.insert(notice).second && monitor.notice) monitor.notice(notice);
  };
  const std::size_t memory = detail::attainable_memory();
  try {
    return run_pipeline(job, once, Storage::memory);
  } catch (const std::bad_alloc&) {
    if (!obstacle_to_parts(job).empty()) throw;
  }
  detail::return_freed_memory();
  const std::string notice = fmt::format(
      "the job does not fit in the {} MB that are free, so it runs in parts; "
      "--max-memory starts that way",
      memory / 1'000'000);
  once.notice(notice);
  Summary summary = run_on_disk(job, once, Storage::disk_as_memory_ran_out);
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
    io::with_work_folder_errors(path.parent_path().parent_path(), [&] {
      detail::with_threads(threads, [&] { io::sweep_part(path, context); });
    });
  } catch (const std::bad_alloc&) {
    throw Error(ErrorCode::limit, "a worker is out of memory; give it more, or fewer threads");
  }
}

std::string_view version() { return ACETATE_VERSION; }

}  // namespace acetate
