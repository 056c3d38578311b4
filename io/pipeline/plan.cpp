#include "acetate/io/pipeline/plan.hpp"

#include "acetate/io/formats/registry.hpp"
#include "acetate/io/model/names.hpp"
#include "acetate/io/model/units.hpp"
#include "acetate/io/reading/window.hpp"
#include "acetate/io/text/syntax.hpp"
#include "acetate/io/text/text.hpp"

namespace acetate::io {

namespace {

/// Finds the value of --input-crs or --encoding for one input. The value is forced if it is given
/// as INPUT=VALUE, or if the job has only one input.
OpenOptions::Option open_option_for(std::span<const std::string> given, std::size_t input,
                                    std::size_t count, const char* option) {
  OpenOptions::Option chosen;
  for (const std::string& text : given) {
    const auto parts = split_once(text, '=');
    if (parts && parts->first.size() <= 3 && !text.starts_with('+')) {
      const auto named = find_input(parts->first, count);
      if (!named)
        fail(ErrorCode::usage, "{}: '{}' is not an input; they are a, b, c... or 1, 2, 3...",
             option, parts->first);
      if (named == input) chosen = {parts->second, true};
    } else if (!chosen.is_forced) {
      chosen = {text, count == 1};
    }
  }
  return chosen;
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

}  // namespace

Plan::Plan(Job given, const Context& context, const Notify& notify)
    : job(std::move(given)), readers_(job.inputs.size()) {
  if (!job.crs.empty()) crs = Crs::parse(job.crs);
  extents_.resize(readers_.size());
  digests.resize(readers_.size());
  for_each_input(readers_.size(), [&](Index i) {
    readers_[i] = open_input(job.inputs[i],
                             {open_option_for(job.input_crs, i, readers_.size(), "--input-crs"),
                              open_option_for(job.encodings, i, readers_.size(), "--encoding")},
                             context);
  });
  for (const auto& reader : readers_) {
    for (Column& column : inputs.emplace_back(reader->info()).columns) column.is_copied = true;
    if (!crs) crs = reader->info().crs;
  }
  options.operation = job.operation;
  options.mode = job.row_mode();
  options.contacts = job.contacts;
  options.measured =
      job.history || job.dissolve.has_value() || !job.fields.empty() || !job.where.empty();
  choose_surface(notify);
  read_quantities(notify);
  algorithm = open_algorithm(job, inputs);
  algorithm->configure(options);
}

void Plan::choose_surface(const Notify& notify) {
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

void Plan::read_quantities(const Notify& notify) {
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
}

/// The input outside which this one cannot matter, if that is so much smaller that it pays to read
/// it first.
Index Plan::bounding_input(Index input) const {
  constexpr std::size_t worth_an_index = 20'000;
  if (!options.planning.may_cull || options.map.snaps() || options.slivers || job.sphere ||
      job.arcs)
    return no_index;
  Index bound = no_index;
  if (options.operation == Operation::intersection ||
      (options.operation == Operation::clip && inputs.size() == 2)) {
    bound = static_cast<Index>(std::ranges::min_element(inputs, {}, &LayerInfo::expected_features) -
                               inputs.begin());
  } else if (keeps_first_ground(options.operation)) {
    bound = 0;
  }
  const std::size_t size = inputs[input].expected_features;
  return bound != no_index && size >= worth_an_index && size >= 8 * inputs[bound].expected_features
             ? bound
             : no_index;
}

void Plan::read(Reporter& reporter, bool in_batches,
                const std::function<void(Index, Layer&)>& take) {
  std::vector<LayerInfo> as_read(inputs.size());
  windows_.resize(inputs.size());
  for (Index i = 0; i < inputs.size(); ++i)
    bounded_by_.push_back(in_batches ? no_index : bounding_input(i));
  for (const bool is_bounded : {false, true}) {
    for_each_input(inputs.size(), [&](Index i) {
      if ((bounded_by_[i] != no_index) == is_bounded)
        as_read[i] = read_input(i, in_batches, take, reporter.monitor);
    });
  }
  for (std::size_t i = 0; i < inputs.size(); ++i) reporter.note_read(as_read[i], digests[i]);
  reporter.summary.plan.inputs_read_by_index =
      static_cast<std::size_t>(std::ranges::count(digests, true, &Digest::is_partial));
  compare_extents(reporter.notifier());
}

LayerInfo Plan::read_input(Index input, bool in_batches,
                           const std::function<void(Index, Layer&)>& take, const Context& context) {
  LongitudeCheck longitudes;
  const auto process = [&](Layer& features) {
    prepare(features, longitudes);
    for (const XY p : features.shapes.rings().items) extents_[input].add(p);
    for (const XY p : features.shapes.paths().items) extents_[input].add(p);
    digests[input].add(features);
    if (std::ranges::count(bounded_by_, input) > 0) windows_[input] = window_round(features.shapes);
    take(input, features);
  };
  ReadOptions read_options{crs, job.arcs};
  if (bounded_by_[input] != no_index) {
    read_options.window = windows_[bounded_by_[input]];
    digests[input].is_partial = readers_[input]->narrow(read_options);
  }
  if (in_batches) read_options.on_batch = process;
  Layer layer = std::exchange(readers_[input], nullptr)->read(read_options, context);
  LayerInfo info = static_cast<const LayerInfo&>(layer);
  if (!in_batches) process(layer);
  // What was read says nothing of where the whole layer lies, but it is known to reach the window.
  for (const Box& box : digests[input].is_partial ? read_options.window : std::vector<Box>())
    extents_[input].add(box);
  if (const auto notice = longitudes.notice(info, !job.sphere)) info.notices.push_back(*notice);
  return info;
}

/// Gives a notice for each input that lies apart from the rest.
void Plan::compare_extents(const Notify& notify) const {
  const auto meet = [&](const Box& a, const Box& b) {
    // On the sphere, edges may cross the antimeridian.
    const bool in_x = (a.west <= b.east && b.west <= a.east) ||
                      (job.sphere && std::max(a.east, b.east) - std::min(a.west, b.west) >= 180);
    return in_x && a.south <= b.north && b.south <= a.north;
  };
  const auto first = std::ranges::find_if_not(extents_, &Box::is_empty);
  for (std::size_t i = 0; i < extents_.size(); ++i) {
    const Box& own = extents_[i];
    if (own.is_empty() || &own == &*first ||
        std::ranges::count_if(extents_, [&](const Box& other) { return meet(own, other); }) > 1)
      continue;
    notify(fmt::format(
        "{}: lies nowhere near the other inputs, at ({:.7g}, {:.7g}) to ({:.7g}, {:.7g}); "
        "if it should, a CRS is wrong, and --input-crs can put it right",
        inputs[i].label(), own.west, own.south, own.east, own.north));
  }
}

void Plan::prepare(Layer& features, LongitudeCheck& longitudes) const {
  features.shapes.oriented = job.oriented;
  if (const auto& paths = features.shapes.paths();
      algorithm->takes_only_polygons && paths.size() > 0) {
    fail(ErrorCode::input,
         "{}, fid {}: has points or lines, and this tool takes only polygons; "
         "an overlay such as identity takes both",
         features.label(), features.fids[paths.features.front()]);
  }
  if (job.sphere) check_for_sphere(features);
  if (crs.ellipsoid) longitudes.add_features(features, *crs.ellipsoid);
}

}  // namespace acetate::io
