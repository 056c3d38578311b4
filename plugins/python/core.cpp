// The extension module behind the Python package. Geometry is passed as lists of WKB, and the work
// is done without the GIL.

#include <pybind11/functional.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <atomic>
#include <chrono>
#include <future>
#include <thread>

#include "acetate/detail/overlay/faults.hpp"
#include "acetate/detail/overlay/geometry_builder.hpp"
#include "acetate/engine/layers/wkb.hpp"
#include "acetate/io/attributes/interpolation.hpp"
#include "acetate/io/attributes/merge_rule.hpp"
#include "acetate/io/reading/longitudes.hpp"
#include "acetate/io/view.hpp"
#include "arguments.hpp"

namespace py = pybind11;

namespace acetate {
namespace {

using detail::Index;
using WkbLayer = std::vector<std::optional<std::string>>;

/// Runs `work(monitor)` without the GIL. Python's signal handlers run meanwhile. If a handler
/// raises an exception, such as KeyboardInterrupt, the work stops and that exception is raised.
template <class Work>
void interruptibly(Work work) {
  using Clock = std::chrono::steady_clock;
  std::atomic<bool> stopped = false;
  std::optional<py::error_already_set> raised;
  Clock::time_point next_poll{};
  Monitor monitor;
  monitor.cancelled = [&, caller = std::this_thread::get_id()] {
    if (!stopped && std::this_thread::get_id() == caller && Clock::now() >= next_poll) {
      next_poll = Clock::now() + std::chrono::milliseconds(20);
      const py::gil_scoped_acquire gil;
      if (PyErr_CheckSignals() != 0) raised.emplace();
      stopped = raised.has_value();
    }
    return stopped.load();
  };
  try {
    const py::gil_scoped_release free;
    work(monitor);
  } catch (const Error&) {
    if (!raised) throw;
  }
  if (raised) throw *raised;
}

template <class Enum, std::size_t count>
Enum choice(const std::array<std::string_view, count>& names, const std::string& text,
            const std::string& what) {
  if (const auto found = named<Enum>(names, text)) return *found;
  throw Error(ErrorCode::usage, "unknown " + what + ": " + text);
}

/// The options for overlaying data frames, whose features are identified by their positions.
struct FrameOptions {
  [[nodiscard]] detail::OverlayOptions options() const {
    detail::OverlayOptions made{
        .map = {sphere ? Surface::sphere : Surface::plane, 0, grid, tolerance},
        .slivers = {min_area, min_width, fill_gaps, clean, max_gap},
        .contacts = contacts,
        .each_side = true,
        .polygonize = polygonize};
    if (ellipsoid) made.map.ellipsoid = {(*ellipsoid)[0], (*ellipsoid)[1], (*ellipsoid)[2]};
    return made;
  }

  bool sphere = false;
  bool oriented = false;
  bool fill_gaps = false;
  bool clean = false;
  bool contacts = false;
  bool polygonize = false;
  bool needs_polygons = true;
  double grid = 0;
  double tolerance = 0;
  double min_area = 0;
  double min_width = 0;
  double max_gap = HUGE_VAL;
  std::optional<std::array<double, 3>> ellipsoid;
};

io::Layer read_layer(const WkbLayer& geometries, std::size_t number,
                     const FrameOptions& frame_options) {
  io::Layer layer;
  layer.source = "input " + std::to_string(number + 1);
  layer.name = "in memory";
  layer.shapes.oriented = frame_options.oriented;
  for (const auto& wkb : geometries) {
    layer.fids.push_back(std::ssize(layer.fids));
    try {
      if (!wkb) layer.shapes.add_feature();
      if (wkb && add_wkb(layer.shapes, *wkb).points_or_lines && frame_options.needs_polygons)
        throw Error(ErrorCode::input, "it has points or lines");
    } catch (const Error& error) {
      layer.rethrow_for_feature(layer.fids.size() - 1, error);
    }
  }
  if (frame_options.sphere) io::check_for_sphere(layer);
  return layer;
}

io::Overlay sweep_layers(const std::vector<WkbLayer>& layers, const FrameOptions& frame_options,
                         const detail::OverlayOptions& options, const Context& context) {
  io::Overlay overlay;
  std::vector<Shapes> shapes;
  for (const WkbLayer& geometries : layers) {
    shapes.push_back(std::move(
        overlay.layers.emplace_back(read_layer(geometries, shapes.size(), frame_options)).shapes));
  }
  overlay.compute(std::move(shapes), options, context);
  return overlay;
}

std::vector<std::string> build_all_wkb(const io::Overlay& overlay, const detail::Rows& rows,
                                       const Context& context) {
  return build_wkb(overlay, rows, 0, rows.size(), detail::plainest_type, context);
}

py::list as_bytes(const std::vector<std::string>& shapes) {
  py::list list;
  for (const std::string& wkb : shapes) list.append(py::bytes(wkb));
  return list;
}

/// Returns the rows' geometries, their dimensions, the history and the invalid features. The
/// history has seven doubles for each entry: row, input, position, area, length, share and
/// absorbed.
py::tuple overlay_layers(const std::vector<WkbLayer>& layers, const std::string& operation,
                         const std::string& mode, const FrameOptions& frame_options) {
  detail::OverlayOptions options = frame_options.options();
  options.operation = choice<Operation>(operation_names, operation, "operation");
  options.mode = choice<RowMode>(row_mode_names, mode, "row mode");
  options.planning = detail::Planning::for_rows();
  std::vector<std::string> shapes;
  std::vector<int> dimensions;
  std::string history;
  std::vector<std::pair<Index, Index>> invalid;
  interruptibly([&](const Context& context) {
    const io::Overlay overlay = sweep_layers(layers, frame_options, options, context);
    const detail::FeatureNumbers& numbers = overlay.map.features;
    const auto place = [&](Index feature) {
      return std::pair(numbers.layer_of(feature),
                       feature - numbers.first_of(numbers.layer_of(feature)));
    };
    for (const Index feature : overlay.map.invalid_features) invalid.push_back(place(feature));
    std::vector<detail::HistoryEntry> entries;
    for (const detail::Rows& rows : overlay.select(context)) {
      for (Index row = 0; row < rows.size(); ++row) {
        overlay.find_history(rows, row, entries);
        for (const auto& [feature, area, length, share, absorbed] : entries) {
          const auto [input, position] = place(feature);
          detail::append_bytes(
              history, std::array{static_cast<double>(dimensions.size()), 1.0 * input,
                                  1.0 * position, area, length, share, absorbed ? 1.0 : 0.0});
        }
        dimensions.push_back(rows.dimension);
      }
      std::ranges::move(build_all_wkb(overlay, rows, context), std::back_inserter(shapes));
    }
  });
  return py::make_tuple(as_bytes(shapes), dimensions, py::bytes(history), invalid);
}

py::tuple check_layer(const std::vector<WkbLayer>& layers, const FrameOptions& frame_options) {
  std::vector<std::tuple<std::string_view, std::vector<Index>, double, double, double>> found;
  std::vector<std::string> shapes;
  interruptibly([&](const Context& context) {
    const io::Overlay overlay =
        sweep_layers(layers, frame_options, frame_options.options(), context);
    const auto [rows, kinds, places] = find_faults(overlay, context);
    shapes = build_all_wkb(overlay, rows, context);
    for (Index row = 0; row < rows.size(); ++row) {
      found.emplace_back(detail::Faults::names.at(kinds[row]),
                         std::vector(rows.sources[row].begin(), rows.sources[row].end()),
                         overlay.size(rows, row), places[row].x, places[row].y);
    }
  });
  return py::make_tuple(found, as_bytes(shapes));
}

/// Returns the cleaned geometry of each feature.
py::list clean_layer(const std::vector<WkbLayer>& layers, const FrameOptions& frame_options) {
  std::vector<std::string> shapes;
  interruptibly([&](const Context& context) {
    const io::Overlay overlay =
        sweep_layers(layers, frame_options, frame_options.options(), context);
    detail::Rows rows;
    rows.cells = faces_by_feature(overlay.map);
    shapes = build_wkb(overlay, rows, 0, rows.cells.size(), detail::plainest_type, context);
  });
  return as_bytes(shapes);
}

/// Returns the interpolated values of each target, and each extensive column's total outside the
/// targets. Columns are named by their positions. A categorical value is given as a number with the
/// same sort order.
py::tuple interpolate_layers(const std::vector<WkbLayer>& layers,
                             const std::vector<std::vector<double>>& columns,
                             const Interpolation& request, const FrameOptions& frame_options) {
  std::vector<std::vector<std::optional<double>>> rows(layers.at(1).size());
  std::vector<double> outside;
  interruptibly([&](const Context& context) {
    detail::OverlayOptions options = frame_options.options();
    io::InterpolationPlan::configure(request, options);
    io::Overlay overlay = sweep_layers(layers, frame_options, options, context);
    io::ResultLayer result{overlay};
    io::Layer& source = overlay.layers[0];
    source.attributes.width = columns.size();
    for (std::size_t c = 0; c < columns.size(); ++c)
      source.columns.push_back({std::to_string(c), io::ColumnType::real});
    for (std::size_t f = 0; f < source.fids.size(); ++f) {
      for (const auto& column : columns) source.attributes.values.emplace_back(column.at(f));
    }
    for (const auto& total : io::InterpolationPlan(request, source).apply(result))
      outside.push_back(total.outside);
    for (Index row = 0; row < rows.size(); ++row) {
      io::AttributeRows attributes;
      result.append_values(row, attributes);
      for (const io::Value& value : std::span(attributes.values).subspan(1))
        rows[row].push_back(io::number_in(value));
    }
  });
  return py::make_tuple(rows, outside);
}

void choose(Job& job, const std::string& command, const std::optional<std::string>& rows) {
  job.tool = named<Tool>(tool_names, command).value_or(Tool::overlay);
  if (job.tool == Tool::overlay)
    job.operation = choice<Operation>(operation_names, command, "operation");
  if (rows) job.rows = choice<RowMode>(row_mode_names, *rows, "row mode");
}

std::optional<Job> parse_job(const std::vector<std::string>& words) {
  std::vector<const char*> arguments;
  for (const std::string& word : words) arguments.push_back(word.c_str());
  const auto request = cli::parse_arguments(static_cast<int>(words.size()), arguments.data());
  if (!request) return std::nullopt;
  if (const auto* job = std::get_if<Job>(&request->task)) return *job;
  throw Error(ErrorCode::usage, "explain and view need no cluster; run acetate itself");
}

/// Like `interruptibly`, for work that may wait for a server. Only the calling thread can run
/// signal handlers, and it would not poll while it waits for a blocked worker, so the work gets a
/// thread of its own. `distribute` is still called on the calling thread.
template <class Work>
void in_background(const decltype(Monitor::distribute)& distribute, Work work) {
  interruptibly([&](Monitor& monitor) {
    std::packaged_task<void()> request;
    std::atomic<bool> has_request = false;
    if (distribute) {
      monitor.distribute = [&](const std::vector<std::string>& tasks) {
        request = std::packaged_task<void()>([&] { distribute(tasks); });
        std::future<void> distributed = request.get_future();
        has_request = true;
        distributed.get();
      };
    }
    std::future<void> done = std::async(std::launch::async, [&] { work(monitor); });
    while (done.wait_for(std::chrono::milliseconds(10)) != std::future_status::ready) {
      monitor.cancelled();
      if (has_request.exchange(false)) std::exchange(request, {})();
    }
    done.get();
  });
}

std::string run_job(const Job& job, const decltype(Monitor::distribute)& distribute) {
  std::string summary;
  in_background(distribute, [&](const Monitor& monitor) { summary = to_json(run(job, monitor)); });
  return summary;
}

void run_task(const std::string& task, int threads) {
  interruptibly([&](const Context& context) { run_part(task, threads, context); });
}

void draw_view(const std::string& input, const std::string& output, const std::string& colour,
               bool overwrite) {
  interruptibly([&](const Monitor& monitor) { draw({input, output, colour, overwrite}, monitor); });
}

template <class Class, class T>
void expose(py::class_<Class>& type,
            std::initializer_list<std::pair<const char*, T Class::*>> members) {
  for (const auto& [name, member] : members) type.def_readwrite(name, member);
}

void translate(std::exception_ptr failure) {
  try {
    if (failure) std::rethrow_exception(std::move(failure));
  } catch (const Error& error) {
    constexpr std::array names = {"UsageError", "InputError", "OutputError",
                                  "LimitError", "Error",      "Error"};
    const py::object type = py::module_::import("acetate._errors")
                                .attr(names.at(static_cast<std::size_t>(error.code())));
    PyErr_SetString(type.ptr(), error.what());
  }
}

}  // namespace
}  // namespace acetate

PYBIND11_MODULE(_core, core) {
  using namespace acetate;
  py::register_local_exception_translator(translate);
  core.attr("version") = version();
  py::class_<FrameOptions> frame_options(core, "Setting");
  frame_options.def(py::init()).def_readwrite("ellipsoid", &FrameOptions::ellipsoid);
  expose<FrameOptions, bool>(frame_options, {{"sphere", &FrameOptions::sphere},
                                             {"oriented", &FrameOptions::oriented},
                                             {"fill_gaps", &FrameOptions::fill_gaps},
                                             {"clean", &FrameOptions::clean},
                                             {"contacts", &FrameOptions::contacts},
                                             {"polygonize", &FrameOptions::polygonize},
                                             {"needs_polygons", &FrameOptions::needs_polygons}});
  expose<FrameOptions, double>(frame_options, {{"grid", &FrameOptions::grid},
                                               {"tolerance", &FrameOptions::tolerance},
                                               {"min_area", &FrameOptions::min_area},
                                               {"min_width", &FrameOptions::min_width},
                                               {"max_gap", &FrameOptions::max_gap}});
  using Names = std::vector<std::string>;
  py::class_<Interpolation>(core, "Interpolation").def(py::init<Names, Names, Names, bool, bool>());
  py::class_<Job> job(core, "Job");
  job.def(py::init())
      .def("choose", choose)
      .def_readwrite("threads", &Job::threads)
      .def_readwrite("parts", &Job::parts)
      .def_readwrite("dissolve", &Job::dissolve)
      .def_readwrite("interpolation", &Job::interpolation);
  expose<Job, std::string>(job, {{"output", &Job::output},
                                 {"layer", &Job::layer},
                                 {"crs", &Job::crs},
                                 {"densify", &Job::densify},
                                 {"grid", &Job::grid},
                                 {"tolerance", &Job::tolerance},
                                 {"min_area", &Job::min_area},
                                 {"min_width", &Job::min_width},
                                 {"max_gap", &Job::max_gap},
                                 {"max_memory", &Job::max_memory},
                                 {"work_dir", &Job::work_dir},
                                 {"where", &Job::where}});
  expose<Job, bool>(job, {{"overwrite", &Job::overwrite},
                          {"sphere", &Job::sphere},
                          {"oriented", &Job::oriented},
                          {"history", &Job::history},
                          {"strict", &Job::strict},
                          {"contacts", &Job::contacts},
                          {"borders", &Job::borders},
                          {"arcs", &Job::arcs},
                          {"fill_gaps", &Job::fill_gaps},
                          {"verify", &Job::verify}});
  expose<Job, Names>(job, {{"inputs", &Job::inputs},
                           {"fields", &Job::fields},
                           {"input_crs", &Job::input_crs},
                           {"encodings", &Job::encodings},
                           {"columns", &Job::columns},
                           {"prefixes", &Job::prefixes},
                           {"merges", &Job::merges}});
  core.def("overlay", overlay_layers)
      .def("interpolate", interpolate_layers)
      .def("check", check_layer)
      .def("clean", clean_layer)
      .def("parse", parse_job)
      .def("run", run_job)
      .def("run_part", run_task)
      .def("view", draw_view);
}
