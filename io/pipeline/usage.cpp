#include "acetate/io/pipeline/usage.hpp"

#include <filesystem>

#include "acetate/io/model/locator.hpp"
#include "acetate/io/model/units.hpp"

namespace acetate::io {

namespace {

/// Each input adds columns, of which a GeoPackage holds 2,000, and keeps a few files open.
constexpr std::size_t max_inputs = 250;

}  // namespace

void check_usage(const Job& job) {
  const auto refuse_if = [](bool wrong, std::string_view problem) {
    if (wrong) fail(ErrorCode::usage, "{}", problem);
  };
  const bool has_rules = !job.fields.empty() || !job.where.empty() || !job.columns.empty() ||
                         !job.prefixes.empty() || !job.merges.empty() || job.dissolve;
  const bool merges_slivers = !job.min_area.empty() || !job.min_width.empty();
  const bool on_coverage = job.tool == Tool::check || job.tool == Tool::clean;
  refuse_if(job.inputs.empty(), "no input was given");
  refuse_if(job.output.empty() && job.tool != Tool::check, "no output was given; name one with -o");
  if (job.inputs.size() > max_inputs)
    fail(ErrorCode::limit, "one overlay takes at most {} inputs; merge some first", max_inputs);
  refuse_if(job.threads < 0, "the number of threads cannot be negative");
  if (std::error_code ignored;
      !job.work_dir.empty() && !std::filesystem::is_directory(job.work_dir, ignored))
    fail(ErrorCode::output, "--work-dir {}: no such folder; create it first", job.work_dir);
  refuse_if(job.parts < 0, "the number of parts cannot be negative");
  if (!job.max_memory.empty()) parse_bytes(job.max_memory, "--max-memory");
  refuse_if(!job.sphere && job.oriented, "--oriented needs --sphere");
  refuse_if(!job.sphere && !job.densify.empty(), "--densify needs --sphere");
  refuse_if(job.interpolation && (job.inputs.size() != 2 || has_rules),
            "interpolate takes a source and a target, and no other rules for attributes");
  refuse_if(job.interpolation && merges_slivers,
            "interpolate writes the targets whole, so it has no slivers to merge");
  refuse_if(job.operation == Operation::clip && job.inputs.size() < 2,
            "clip needs a second input to clip the first by");
  refuse_if(job.fill_gaps && !merges_slivers,
            "--fill-gaps needs --min-area or --min-width, to say which gaps");
  refuse_if(on_coverage && job.inputs.size() != 1, "check and clean take one input");
  refuse_if(!on_coverage && !job.max_gap.empty(), "--max-gap is for check and clean");
  refuse_if(job.arcs && (job.sphere || !job.grid.empty() || !job.tolerance.empty() ||
                         !job.min_width.empty()),
            "--arcs cannot be combined with --sphere, --grid, --tolerance or --min-width");
  refuse_if(job.tool == Tool::polygonize && (merges_slivers || job.dissolve),
            "polygonize cannot merge or dissolve its faces; do that in a second run");
  refuse_if((job.contacts || job.borders) && (job.interpolation || job.tool == Tool::check),
            "--contacts and --borders are for overlays");
  refuse_if(job.tool == Tool::check && (has_rules || merges_slivers),
            "check takes no rules for attributes or slivers");
}

Target target_of(const Job& job) {
  Locator output = Locator::parse(job.output);
  // A shell completes the name of a File Geodatabase with a slash.
  if (!output.is_postgis() && output.path.ends_with('/')) output.path.pop_back();
  Target target{output.path,   job.layer.empty() ? output.layer : job.layer,
                job.overwrite, !job.interpolation || !job.interpolation->weights_only,
                job.arcs,      job.verify};
  if (target.layer.empty() && !output.is_postgis())
    target.layer = std::filesystem::path(output.path).stem();
  return target;
}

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

}  // namespace acetate::io
