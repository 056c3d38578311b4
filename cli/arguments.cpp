#include "arguments.hpp"

#include <CLI/CLI.hpp>

namespace acetate::cli {
namespace {

constexpr std::array<const char*, operation_names.size()> operation_help = {
    "Keep the ground in any input; a single input is overlaid with itself",
    "Keep the ground in every input",
    "Keep the first input, cut by the others",
    "Keep the ground in an odd number of inputs",
    "Keep the first input where no other is",
    "Keep the first input where any other is",
    "Keep the ground in any input, later inputs replacing earlier ones",
};

constexpr const char* examples = R"(Examples:
  acetate union parcels.shp zones.gpkg -o out.gpkg
  acetate intersection 'city.gpkg|layername=soil' floods.fgb owners.shp -o risk.gpkg
  acetate clip forest.shp county.geojson -o forest.gpkg --layer in_county --overwrite
  acetate union claims.gpkg -o overlaps.gpkg     (count_1 says how many claims cover each face)

Run 'acetate union --help' for the options. Exit status: 0 done, 1 failed, 2 wrong usage.)";

void add_job_options(CLI::App& command, Request& request) {
  Job& job = request.job;
  command
      .add_option("INPUT", job.inputs, "Anything GDAL opens; 'FILE|layername=NAME' picks a layer")
      ->required()
      ->type_name("");
  command.add_option("-o,--output", job.output, "A .gpkg, .shp, .geojson, .fgb or .csv file")
      ->required()
      ->type_name("FILE");
  command.add_option("--layer", job.layer, "Output layer (default: the file's name)")
      ->type_name("NAME");
  command.add_flag("--overwrite", job.overwrite,
                   "Replace that layer; other layers are always kept");
  command
      .add_option_function<std::string>(
          "--rows", [&](const auto& text) { job.rows = named<RowMode>(row_mode_names, text); },
          "One row per combination of source features (default for several inputs), or per "
          "connected face (default for one)")
      ->check(CLI::IsMember({"combinations", "faces"}))
      ->type_name("MODE");
  command.add_option("--crs", job.crs, "Work and write in this CRS (default: the first input's)")
      ->type_name("CRS");
  command.add_flag("--sphere", job.sphere, "Edges are great-circle arcs on the globe");
  command.add_flag("--oriented", job.oriented,
                   "With --sphere: a ring encloses its left side, not its smaller one");
  command
      .add_option("--densify", job.densify,
                  "With --sphere: add vertices at most this far apart, such as 50km")
      ->type_name("DIST");
  command
      .add_option("--threads", job.threads, "Default: every core. The output is the same for any")
      ->check(CLI::Range(1, 1 << 16).description(""))
      ->type_name("N");
  command.add_flag_callback("--no-history", [&] { job.history = false; }, "Skip the history table");
  command.add_flag("--strict", job.strict, "Refuse invalid polygons instead of interpreting them");
  command.add_flag("--verify", job.verify, "Have GEOS check the result before it is kept");
  command.add_flag("--json", request.json, "Print the summary as JSON on standard output");
}

}  // namespace

std::optional<Request> parse_arguments(int count, const char* const* arguments) {
  Request request;
  CLI::App app("Exact overlay of polygon layers.\n", "acetate");
  app.set_version_flag("--version", "acetate " + std::string(version()));
  app.footer(examples);
  app.require_subcommand(1);
  app.get_formatter()->label("SUBCOMMAND", "OPERATION INPUT... -o OUTPUT");
  for (std::size_t i = 0; i < operation_names.size(); ++i) {
    CLI::App& command =
        *app.add_subcommand(std::string(operation_names.at(i)), operation_help.at(i));
    command.group("Operations");
    command.callback([&request, i] { request.job.operation = static_cast<Operation>(i); });
    add_job_options(command, request);
  }
  try {
    app.parse(count, arguments);
  } catch (const CLI::Success& asked_for_help) {
    app.exit(asked_for_help);
    return std::nullopt;
  } catch (const CLI::ParseError& error) {
    std::string problem = error.what();
    if (app.get_subcommands().empty()) {
      problem = count < 2 ? "no operation was given"
                          : "'" + std::string(arguments[1]) + "' is not an operation";
    }
    throw Error(ErrorCode::usage, problem + "; see 'acetate --help'");
  }
  return request;
}

}  // namespace acetate::cli
