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
  acetate identity tracts.gpkg floods.gpkg -o out.gpkg --field 'people=a.pop * share(a)'
  acetate interpolate tracts.gpkg wards.shp -o wards.gpkg --extensive pop
  acetate union survey.gpkg sketch.shp -o out.gpkg --tolerance 0.5m --min-area 10m2
  acetate explain out.gpkg --face 17
  acetate view out.gpkg -o map.html
  acetate union claims.gpkg -o overlaps.gpkg     (count_1 says how many claims cover each face)

Run 'acetate union --help' for the options. Exit status: 0 done, 1 failed, 2 wrong usage,
3 faults found by check.)";

void add_list(CLI::App& command, const char* name, std::vector<std::string>& list, const char* form,
              const char* help) {
  command.add_option(name, list, help)->allow_extra_args(false)->type_name(form);
}

void add_files(CLI::App& command, Job& job, const char* inputs, int count,
               bool needs_output = true) {
  CLI::Option* input = command.add_option(
      inputs, job.inputs, "Anything GDAL opens; 'FILE|layername=NAME' picks a layer");
  input->required()->type_name("");
  if (count > 0) input->expected(count);
  command
      .add_option("-o,--output", job.output,
                  "A .gpkg, .shp, .geojson, .fgb or .csv file, or a PostGIS database")
      ->required(needs_output)
      ->type_name("FILE");
  command.add_option("--layer", job.layer, "Output layer (default: the file's name)")
      ->type_name("NAME");
  command.add_flag("--overwrite", job.overwrite,
                   "Replace that layer; other layers are always kept");
  add_list(command, "--encoding", job.encodings, "[INPUT=]NAME",
           "Of text that does not declare one, such as CP1250; with INPUT=, whatever it declares");
  command.add_flag_callback("--no-history", [&] { job.history = false; }, "Skip the history table");
  command.add_flag("--strict", job.strict, "Refuse invalid polygons instead of interpreting them");
  command.add_flag("--verify", job.verify, "Have GEOS check the result before it is kept");
  command
      .add_option("--threads", job.threads, "Default: every core. The output is the same for any")
      ->check(CLI::Range(1, 1 << 16).description(""))
      ->type_name("N");
}

void add_geometry(CLI::App& command, Job& job) {
  command.option_defaults()->group("Geometry");
  command.add_option("--crs", job.crs, "Work and write in this CRS (default: the first input's)")
      ->type_name("CRS");
  add_list(command, "--input-crs", job.input_crs, "[INPUT=]CRS",
           "Of inputs that have none; of the only input, or with INPUT=, whatever that has");
  command.add_option("--grid", job.grid, "Snap the result onto a grid, such as 0.001 or 1cm")
      ->type_name("SIZE");
  command
      .add_option(
          "--tolerance", job.tolerance,
          "Join vertices and edges closer than this, such as 5cm; earlier inputs hold still")
      ->type_name("DIST");
  command.add_flag("--arcs", job.arcs, "Keep circular arcs exact, and write them as curves");
  command.add_flag("--sphere", job.sphere, "Edges are great-circle arcs on the globe");
  command.add_flag("--oriented", job.oriented,
                   "With --sphere: a ring encloses its left side, not its smaller one");
  command
      .add_option("--densify", job.densify,
                  "With --sphere: add vertices at most this far apart, such as 50km")
      ->type_name("DIST");
}

void add_slivers(CLI::App& command, Job& job) {
  command.option_defaults()->group("Slivers");
  command
      .add_option("--min-area", job.min_area,
                  "Merge smaller faces into a neighbour, as in 50m2 or 1ha")
      ->type_name("AREA");
  command
      .add_option("--min-width", job.min_width,
                  "Merge faces that are nowhere this wide, as in 0.5m")
      ->type_name("DIST");
  command.add_flag("--fill-gaps", job.fill_gaps,
                   "Also fill the enclosed gaps that are under those limits");
}

void add_parts(CLI::App& command, Job& job) {
  command.option_defaults()->group("Large jobs");
  command
      .add_option("--max-memory", job.max_memory,
                  "Run in parts that fit in this much, such as 4G. The rows are the same")
      ->type_name("SIZE");
  command.add_option("--parts", job.parts, "Run in at least this many parts")
      ->check(CLI::Range(1, 1 << 16).description(""))
      ->type_name("N");
  command.add_option("--work-dir", job.work_dir, "Keep the parts here (default: by the output)")
      ->type_name("FOLDER");
}

void add_max_gap(CLI::App& command, Job& job) {
  command.add_option("--max-gap", job.max_gap, "A larger gap is meant, as a lake is")
      ->type_name("AREA");
}

void add_view(CLI::App& command, View& view) {
  command.add_option("INPUT", view.input, "A result, or any other layer")
      ->required()
      ->type_name("");
  command.add_option("-o,--output", view.output, "An .html page or an .svg picture")
      ->required()
      ->type_name("FILE");
  command.add_option("--colour,--color", view.colour, "The column to colour by")
      ->type_name("COLUMN");
  command.add_flag("--overwrite", view.overwrite, "Replace that file");
}

void add_attributes(CLI::App& command, Job& job, const char* dissolve_names) {
  command.option_defaults()->group("Attributes");
  command
      .add_option_function<std::string>(
          "--rows", [&](const auto& text) { job.rows = named<RowMode>(row_mode_names, text); },
          "'combinations' of source features (default for several inputs), or connected 'faces'")
      ->check(CLI::IsMember({"combinations", "faces"}).description(""))
      ->type_name("MODE");
  add_list(command, "--field", job.fields, "NAME[:TYPE]=EXPR",
           "Compute a column, as in 'people=a.pop * share(a)'");
  command.add_option("--where", job.where, "Keep the rows for which this SQLite expression holds")
      ->type_name("EXPR");
  add_list(command, "--columns", job.columns, "INPUT=A,B",
           "Copy only these columns of an input, as in a=name,pop");
  add_list(command, "--prefix", job.prefixes, "INPUT=TEXT",
           "Put this before an input's column names");
  add_list(command, "--merge", job.merges, "COLUMN=RULE",
           "Of several features: sum, min, max, mean, first, last, list or priority:COLUMN");
  command.add_option(dissolve_names, job.dissolve, "Join the rows that are equal in these columns")
      ->type_name("A,B");
}

void add_interpolation(CLI::App& command, Interpolation& moved) {
  command.option_defaults()->group("Values");
  add_list(command, "--extensive", moved.extensive, "COLUMN",
           "A count or amount, to divide by area");
  add_list(command, "--intensive", moved.intensive, "COLUMN",
           "A rate or density, to average by area");
  add_list(command, "--categorical", moved.categorical, "COLUMN",
           "A class: the share of each, and the largest");
  command
      .add_option_function<std::string>(
          "--divide-by", [&](const auto& text) { moved.by_covered_part = text == "covered"; },
          "Weights are parts of the 'whole' source (default), or of its 'covered' part")
      ->check(CLI::IsMember({"whole", "covered"}).description(""))
      ->type_name("PART");
  command.add_flag("--weights", moved.weights_only, "Write only the table of weights");
}

void add_question(CLI::App& command, Question& question) {
  command.add_option("OUTPUT", question.output, "A result that has a history")
      ->required()
      ->type_name("");
  CLI::App& choice = *command.add_option_group("Question")->require_option(1);
  choice.add_option("--face", question.face, "Where did this face come from?")->type_name("ID");
  choice.add_option("--point", question.point, "Where did the faces at this point come from?")
      ->delimiter(',')
      ->expected(2)
      ->type_name("X,Y");
  choice
      .add_option("--source", question.source,
                  "What became of this feature? INPUT is a number, file or layer")
      ->type_name("INPUT:FID");
}

/// Setting up a command takes time, so its options are added only once it is chosen.
class Commands {
 public:
  Commands(CLI::App& app, Request& request) : app_(app), request_(request) {
    for (std::size_t i = 0; i < operation_names.size(); ++i) {
      add(operation_names.at(i), operation_help.at(i), "Operations", [this, i](CLI::App& command) {
        add_overlay(command, 0, "--dissolve").operation = static_cast<Operation>(i);
      });
    }
    add_tools();
  }

 private:
  void add(std::string_view name, const char* help, const char* group,
           const std::function<void(CLI::App&)>& set_up) {
    CLI::App& command = *app_.add_subcommand(std::string(name), help)->group(group);
    command.preparse_callback([this, &command, set_up](std::size_t) {
      command.add_flag("--json", request_.json, "Print the outcome as JSON on standard output");
      command.add_flag("--progress", request_.progress,
                       "Print progress as lines, for another program to read");
      set_up(command);
    });
  }

  Job& add_job(CLI::App& command, const char* inputs, int count, bool needs_output = true) {
    Job& job = request_.task.emplace<Job>();
    add_files(command, job, inputs, count, needs_output);
    add_geometry(command, job);
    add_parts(command, job);
    return job;
  }

  Job& add_overlay(CLI::App& command, int inputs, const char* dissolve_names) {
    Job& job = add_job(command, "INPUT", inputs);
    command.add_flag("--contacts", job.contacts,
                     "Also keep the lines and points where features only touch");
    command.add_flag("--borders", job.borders,
                     "Also write the borders, with the face on each side");
    add_slivers(command, job);
    add_attributes(command, job, dissolve_names);
    return job;
  }

  void add_tools() {
    add("dissolve", "Join a layer's features, or those that are equal in some columns", "Tools",
        [this](CLI::App& command) {
          Job& job = add_overlay(command, 1, "--by,--dissolve");
          command.callback([&job] {
            job.dissolve = job.dissolve.value_or("");
            job.rows = job.rows.value_or(RowMode::combinations);
          });
        });
    add("interpolate", "Move a source layer's values onto a target layer, by area", "Tools",
        [this](CLI::App& command) {
          add_interpolation(command,
                            add_job(command, "SOURCE_AND_TARGET", 2).interpolation.emplace());
        });
    add("check", "List a layer's overlaps, gaps and invalid features; exit status 3 if it has any",
        "Tools", [this](CLI::App& command) {
          Job& job = add_job(command, "INPUT", 1, false);
          job.tool = Tool::check;
          add_max_gap(command, job);
        });
    add("clean", "Write a layer without its overlaps and gaps", "Tools", [this](CLI::App& command) {
      Job& job = add_overlay(command, 1, "--dissolve");
      job.tool = Tool::clean;
      command.option_defaults()->group("Slivers");
      add_max_gap(command, job);
    });
    add("polygonize", "Write the faces that lines enclose", "Tools", [this](CLI::App& command) {
      add_overlay(command, 0, "--dissolve").tool = Tool::polygonize;
    });
    add("explain", "Say where a face came from, or what became of a feature", "Tools",
        [this](CLI::App& command) { add_question(command, request_.task.emplace<Question>()); });
    add("view", "Draw a layer as a web page or a picture", "Tools",
        [this](CLI::App& command) { add_view(command, request_.task.emplace<View>()); });
  }

  CLI::App& app_;
  Request& request_;
};

}  // namespace

std::optional<Request> parse_arguments(int count, const char* const* arguments) {
  Request request;
  CLI::App app("Exact overlay of map layers.\n", "acetate");
  app.set_version_flag("--version", "acetate " + std::string(version()));
  app.footer(examples);
  app.require_subcommand(1);
  app.get_formatter()->label("SUBCOMMAND", "OPERATION INPUT... -o OUTPUT");
  const Commands commands(app, request);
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
