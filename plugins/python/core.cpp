// The part of the Python package that is not Python. Geometry crosses as lists of WKB, and the work
// is done without the GIL.

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <atomic>
#include <chrono>
#include <thread>

#include "acetate/engine/overlay/wkb.hpp"
#include "acetate/engine/rounding/tracer.hpp"
#include "acetate/io/rules/interpolation.hpp"
#include "acetate/io/rules/merge_rule.hpp"
#include "acetate/io/run/globe.hpp"

namespace py = pybind11;

namespace acetate {
namespace {

using detail::Index;
using WkbLayer = std::vector<std::optional<std::string>>;

/// Runs `work(monitor)` without the GIL. Signal handlers run meanwhile, and an exception from one,
/// such as KeyboardInterrupt, stops the work and is raised.
template <class Work>
void interruptibly(Work work) {
  using Clock = std::chrono::steady_clock;
  std::atomic<bool> stopped = false;
  std::optional<py::error_already_set> raised;
  Clock::time_point next_look{};
  Monitor monitor;
  monitor.cancelled = [&, caller = std::this_thread::get_id()] {
    if (!stopped && std::this_thread::get_id() == caller && Clock::now() >= next_look) {
      next_look = Clock::now() + std::chrono::milliseconds(20);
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

/// How the geometries of data frames are to be taken. Features are known by their positions.
struct Setting {
  bool sphere = false;
  bool oriented = false;
  double grid = 0;
  std::optional<std::array<double, 3>> ellipsoid;
};

io::Layer read_layer(const WkbLayer& geometries, std::size_t number, const Setting& setting) {
  io::Layer layer;
  layer.source = "input " + std::to_string(number + 1);
  layer.name = "in memory";
  layer.shapes.oriented = setting.oriented;
  for (const auto& wkb : geometries) {
    layer.fids.push_back(std::ssize(layer.fids));
    try {
      if (!wkb) layer.shapes.add_feature();
      if (wkb && add_wkb(layer.shapes, *wkb).points_or_lines)
        throw Error(ErrorCode::input, "it has points or lines");
    } catch (const Error& error) {
      layer.blame(layer.fids.size() - 1, error);
    }
  }
  if (setting.sphere) io::check_for_sphere(layer);
  return layer;
}

io::Result sweep_layers(const std::vector<WkbLayer>& layers, const Setting& setting,
                        const Context& context) {
  io::Result result;
  std::vector<Shapes> shapes;
  for (const WkbLayer& geometries : layers) {
    shapes.push_back(std::move(
        result.layers.emplace_back(read_layer(geometries, shapes.size(), setting)).shapes));
  }
  result.map = detail::make_map(
      std::move(shapes), {setting.sphere ? Surface::sphere : Surface::plane, 0, setting.grid},
      context);
  const auto& figure = setting.ellipsoid;
  result.areas =
      measure(result.map,
              figure ? std::optional(detail::Ellipsoid{(*figure)[0], (*figure)[1], (*figure)[2]})
                     : std::nullopt);
  return result;
}

struct Link {
  double row;
  double input;
  double position;
  double area;
  double share;
};

py::tuple overlay_layers(const std::vector<WkbLayer>& layers, const std::string& operation,
                         const std::string& rows, const Setting& setting) {
  const auto kept = named<Operation>(operation_names, operation);
  const auto mode = named<RowMode>(row_mode_names, rows);
  if (!kept || !mode)
    throw Error(ErrorCode::usage, "unknown operation or row mode: " + operation + ", " + rows);
  std::vector<std::string> shapes;
  std::string links;
  std::vector<std::pair<Index, Index>> invalid;
  interruptibly([&](const Context& context) {
    const io::Result result = sweep_layers(layers, setting, context);
    const detail::Map& map = result.map;
    const auto place = [&](Index feature) {
      const Index input = map.features.layer_of(feature);
      return std::pair(input, feature - map.features.first_of(input));
    };
    for (const Index feature : map.invalid_features) invalid.push_back(place(feature));
    const detail::Rows found =
        select_rows(map.topology, map.covers, map.features, *kept, *mode, context);
    shapes.resize(found.size());
    detail::PerWorker<detail::Tracer> tracers;
    detail::parallel_for(
        found.size(),
        [&](Index row) {
          context.check();
          const detail::Outline& outline = tracers.local(map).trace(found.faces[row]);
          append_wkb(shapes[row], outline,
                     outline.polygon_count() == 1 ? detail::GeometryType::polygon
                                                  : detail::GeometryType::multipolygon);
        },
        256);
    for (Index row = 0; row < found.size(); ++row) {
      const double area = result.areas.of(found.faces[row]);
      for (const Index feature : found.sources[row]) {
        const auto [input, position] = place(feature);
        detail::append_bytes(links, Link{1.0 * row, 1.0 * input, 1.0 * position, area,
                                         area / result.areas.of_feature[feature]});
      }
    }
  });
  py::list geometries;
  for (const std::string& wkb : shapes) geometries.append(py::bytes(wkb));
  return py::make_tuple(geometries, py::bytes(links), invalid);
}

/// Columns are named by their positions. A class is given as a number that sorts like it.
py::tuple interpolate_layers(const std::vector<WkbLayer>& layers,
                             const std::vector<std::vector<double>>& columns,
                             const Interpolation& request, const Setting& setting) {
  std::vector<std::vector<std::optional<double>>> rows(layers.at(1).size());
  std::vector<double> outside;
  interruptibly([&](const Context& context) {
    io::Result result = sweep_layers(layers, setting, context);
    io::Layer& source = result.layers[0];
    source.attributes.width = columns.size();
    for (std::size_t c = 0; c < columns.size(); ++c)
      source.columns.push_back({std::to_string(c), io::ColumnType::real});
    for (std::size_t f = 0; f < source.fids.size(); ++f) {
      for (const auto& column : columns) source.attributes.values.emplace_back(column.at(f));
    }
    for (const auto& total : io::InterpolationPlan(request, source).apply(result))
      outside.push_back(total.outside);
    for (Index row = 0; row < rows.size(); ++row) {
      io::Cells cells;
      result.append_values(row, cells);
      for (const io::Value& value : std::span(cells.values).subspan(1))
        rows[row].push_back(io::number_in(value));
    }
  });
  return py::make_tuple(rows, outside);
}

std::string run_job(Job job, const std::string& operation, const std::optional<std::string>& rows) {
  const auto kept = named<Operation>(operation_names, operation);
  if (rows) job.rows = named<RowMode>(row_mode_names, *rows);
  if (!kept || (rows && !job.rows))
    throw Error(ErrorCode::usage,
                "unknown operation or row mode: " + operation + ", " + rows.value_or(""));
  job.operation = *kept;
  std::string summary;
  interruptibly([&](const Monitor& monitor) { summary = to_json(run(job, monitor)); });
  return summary;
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
  py::class_<Setting>(core, "Setting")
      .def(py::init<bool, bool, double, std::optional<std::array<double, 3>>>());
  using Names = std::vector<std::string>;
  py::class_<Interpolation>(core, "Interpolation").def(py::init<Names, Names, Names, bool, bool>());
  py::class_<Job> job(core, "Job");
  job.def(py::init())
      .def_readwrite("threads", &Job::threads)
      .def_readwrite("dissolve", &Job::dissolve)
      .def_readwrite("interpolation", &Job::interpolation);
  const auto expose =
      [&]<class T>(std::initializer_list<std::pair<const char*, T Job::*>> members) {
        for (const auto& [name, member] : members) job.def_readwrite(name, member);
      };
  expose.operator()<std::string>({{"output", &Job::output},
                                  {"layer", &Job::layer},
                                  {"crs", &Job::crs},
                                  {"densify", &Job::densify},
                                  {"grid", &Job::grid},
                                  {"where", &Job::where}});
  expose.operator()<bool>({{"overwrite", &Job::overwrite},
                           {"sphere", &Job::sphere},
                           {"oriented", &Job::oriented},
                           {"history", &Job::history},
                           {"strict", &Job::strict},
                           {"verify", &Job::verify}});
  expose.operator()<Names>({{"inputs", &Job::inputs},
                            {"fields", &Job::fields},
                            {"columns", &Job::columns},
                            {"prefixes", &Job::prefixes},
                            {"merges", &Job::merges}});
  core.def("overlay", overlay_layers).def("interpolate", interpolate_layers).def("run", run_job);
}
