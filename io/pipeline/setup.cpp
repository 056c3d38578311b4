#include "acetate/io/pipeline/setup.hpp"

#include <filesystem>

#include "acetate/io/formats/registry.hpp"
#include "acetate/io/model/locator.hpp"
#include "acetate/io/model/names.hpp"
#include "acetate/io/model/units.hpp"
#include "acetate/io/pipeline/globe.hpp"
#include "acetate/io/text/syntax.hpp"
#include "acetate/io/text/text.hpp"

namespace acetate::io {

using detail::Index;

namespace {

/// Each has columns of its own, of which a GeoPackage holds 2,000, and keeps a few files open.
constexpr std::size_t max_inputs = 250;

Hints::Hint hint_for(std::span<const std::string> given, std::size_t input, std::size_t count,
                     const char* option) {
  Hints::Hint hint;
  for (const std::string& text : given) {
    const auto parts = split_once(text, '=');
    if (parts && parts->first.size() <= 3 && !text.starts_with('+')) {
      const auto named = find_input(parts->first, count);
      if (!named)
        fail(ErrorCode::usage, "{}: '{}' is not an input; they are a, b, c... or 1, 2, 3...",
             option, parts->first);
      if (named == input) hint = {parts->second, true};
    } else if (!hint.is_forced) {
      hint = {text, count == 1};
    }
  }
  return hint;
}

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

Setup::Setup(Job given, const Context& context, const Notify& notify)
    : job(std::move(given)), readers(job.inputs.size()) {
  if (!job.crs.empty()) crs = Crs::parse(job.crs);
  extents.resize(readers.size());
  for_each_input(readers.size(), [&](Index i) {
    readers[i] = open_input(job.inputs[i],
                            {hint_for(job.input_crs, i, readers.size(), "--input-crs"),
                             hint_for(job.encodings, i, readers.size(), "--encoding")},
                            context);
  });
  for (const auto& reader : readers) {
    for (Column& column : inputs.emplace_back(reader->info()).columns) column.is_copied = true;
    if (!crs) crs = reader->info().crs;
  }
  options.operation = job.tool == Tool::overlay ? job.operation : Operation::union_;
  options.mode = job.row_mode();
  options.contacts = job.contacts;
  options.polygonize = job.tool == Tool::polygonize;
  options.measured = job.history || job.interpolation || job.tool == Tool::check ||
                     job.dissolve.has_value() || !job.fields.empty() || !job.where.empty();
  choose_surface(notify);
  read_quantities(notify);
}

void Setup::choose_surface(const Notify& notify) {
  if (!job.sphere && inputs[0].is_geography) {
    notify(inputs[0].label() + ": is geography, so the overlay is on the sphere");
    job.sphere = true;
  }
  if (job.sphere && !job.crs.empty() && !crs.is_in_degrees()) {
    fail(ErrorCode::usage,
         "--sphere writes longitude and latitude in degrees, which {} is not; leave out --crs",
         crs.label());
  }
  if (job.sphere) {
    crs = crs.in_degrees();
    options.map.surface = Surface::sphere;
  }
  options.map.ellipsoid = crs.ellipsoid;
}

void Setup::read_quantities(const Notify& notify) {
  using enum Quantity::Kind;
  const auto read = [&](double& value, const std::string& text, Quantity::Kind kind,
                        const char* option) {
    if (text.empty()) return;
    const Quantity quantity(text, kind, option);
    value = quantity.in(crs);
    if (kind == length && quantity.is_bare() && crs.ellipsoid)
      notify(fmt::format("{0} {1} is taken in metres; for degrees, write {1}deg", option, text));
  };
  if (!job.densify.empty())
    options.map.densify = Quantity(job.densify, length, "--densify").radians(crs);
  if (!job.grid.empty())
    options.map.grid = Quantity(job.grid, length, "--grid").in_coordinates(crs);
  read(options.map.tolerance, job.tolerance, length, "--tolerance");
  read(options.slivers.min_area, job.min_area, area, "--min-area");
  read(options.slivers.min_width, job.min_width, length, "--min-width");
  read(options.slivers.max_gap, job.max_gap, area, "--max-gap");
  options.slivers.fill_gaps = job.fill_gaps;
  options.slivers.clean = job.tool == Tool::clean;
}

Layer Setup::read(Index input, const Context& context, const std::function<void(Layer&)>& drain) {
  GlobeWatch watch;
  const auto take = [&](Layer& features) {
    prepare(features, watch);
    for (const detail::Strings* strings : std::initializer_list<const detail::Strings*>{
             &features.shapes.rings(), &features.shapes.paths()}) {
      for (const XY p : strings->items) extents[input].add(p);
    }
    if (drain) drain(features);
  };
  Reading how{crs, job.arcs};
  if (drain) how.drain = take;
  Layer layer = std::exchange(readers[input], nullptr)->read(how, context);
  if (!drain) take(layer);
  if (const auto notice = watch.notice(layer, !job.sphere)) layer.notices.push_back(*notice);
  return layer;
}

void Setup::compare_extents(const Notify& notify) const {
  const auto meet = [&](const Box& a, const Box& b) {
    // On the sphere, edges may go round the back.
    const bool in_x = (a.west <= b.east && b.west <= a.east) ||
                      (job.sphere && std::max(a.east, b.east) - std::min(a.west, b.west) >= 180);
    return in_x && a.south <= b.north && b.south <= a.north;
  };
  const auto first = std::ranges::find_if_not(extents, &Box::is_empty);
  for (std::size_t i = 0; i < extents.size(); ++i) {
    const Box& own = extents[i];
    if (own.is_empty() || &own == &*first ||
        std::ranges::count_if(extents, [&](const Box& other) { return meet(own, other); }) > 1)
      continue;
    notify(
        fmt::format("{}: lies nowhere near the other inputs, at ({:.7g}, {:.7g}) to ({:.7g}, "
                    "{:.7g}); if it should, a CRS is wrong, "
                    "and --input-crs can put it right",
                    inputs[i].label(), own.west, own.south, own.east, own.north));
  }
}

void Setup::prepare(Layer& features, GlobeWatch& watch) const {
  features.shapes.oriented = job.oriented;
  const bool needs_polygons =
      job.interpolation || job.tool == Tool::check || job.tool == Tool::clean;
  if (const auto& paths = features.shapes.paths(); needs_polygons && paths.size() > 0) {
    fail(ErrorCode::input,
         "{}, fid {}: has points or lines, and this tool takes only polygons; an overlay such as "
         "identity takes both",
         features.label(), features.fids[paths.features.front()]);
  }
  if (job.sphere) check_for_sphere(features);
  if (crs.ellipsoid) watch.look_at(features, *crs.ellipsoid);
}

}  // namespace acetate::io
