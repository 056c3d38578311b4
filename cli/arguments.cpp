#include "arguments.hpp"

#include <CLI/CLI.hpp>

#include "acetate/io/text/text.hpp"
#include "commands.hpp"

namespace acetate::cli {
namespace {

/// Puts the options that are added from now on under this heading of `--help`.
void start_group(CLI::App& command, const char* heading) {
  command.option_defaults()->group(heading);
}

/// Leaves out of `--help` some options that a command cannot carry out. They are still parsed, so
/// that the job can say why it refuses them.
void hide(CLI::App& command, std::initializer_list<const char*> options) {
  for (const char* name : options) command.get_option(name)->group("");
}

/// Adds an option that takes one value and may be repeated.
void add_list(CLI::App& command, const char* name, std::vector<std::string>& list, const char* form,
              const char* help) {
  command.add_option(name, list, help)->allow_extra_args(false)->type_name(form);
}

/// Adds the inputs, and the options for reading them. A `count` of 0 allows any number of inputs.
void add_inputs(CLI::App& command, Job& job, const char* name, int count) {
  start_group(command, "Input");
  CLI::Option* inputs = command.add_option(
      name, job.inputs, "Anything GDAL opens; 'FILE|layername=NAME' picks a layer");
  inputs->required()->type_name("");
  if (count > 0) inputs->expected(count);
  add_list(command, "--input-crs", job.input_crs, "[INPUT=]CRS",
           "The CRS of inputs that have none; for a single input, or with INPUT=, it overrides");
  add_list(command, "--encoding", job.encodings, "[INPUT=]NAME",
           "The encoding of text that declares none, such as CP1250; with INPUT=, it overrides");
  command.add_flag("--strict", job.strict, "Refuse invalid polygons instead of interpreting them");
}

void add_output(CLI::App& command, Job& job, bool is_required) {
  start_group(command, "Output");
  command
      .add_option("-o,--output", job.output,
                  "A .gpkg, .shp, .geojson, .fgb or .csv file, or a PostGIS database")
      ->required(is_required)
      ->type_name("FILE");
  command.add_option("--layer", job.layer, "Output layer (default: the file's name)")
      ->type_name("NAME");
  command.add_flag("--overwrite", job.overwrite,
                   "Replace that layer; other layers are always kept");
  command.add_flag_callback("--no-history", [&] { job.history = false; }, "Skip the history table");
  command.add_flag("--verify", job.verify, "Have GEOS check the result before it is kept");
}

void add_rows(CLI::App& command, Job& job) {
  start_group(command, "Output");
  command
      .add_option_function<std::string>(
          "--rows", [&](const auto& text) { job.rows = named<RowMode>(row_mode_names, text); },
          "'combinations' of source features (default for several inputs), or connected 'faces'")
      ->check(CLI::IsMember({"combinations", "faces"}).description(""))
      ->type_name("MODE");
  command.add_flag("--contacts", job.contacts,
                   "Also keep the lines and points where features only touch");
  command.add_flag("--borders", job.borders, "Also write the borders, with the face on each side");
}

void add_geometry(CLI::App& command, Job& job) {
  start_group(command, "Geometry");
  command.add_option("--crs", job.crs, "Work and write in this CRS (default: the first input's)")
      ->type_name("CRS");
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
  start_group(command, "Slivers");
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
  start_group(command, "Large jobs");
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

void add_threads(CLI::App& command, Job& job) {
  start_group(command, "Running");
  command
      .add_option("--threads", job.threads, "Default: every core. The output is the same for any")
      ->check(CLI::Range(1, 1 << 16).description(""))
      ->type_name("N");
}

void add_reporting(CLI::App& command, Request& request) {
  start_group(command, "Running");
  command.add_flag("--json", request.json, "Print the outcome as JSON on standard output");
  command.add_flag("--progress", request.progress,
                   "Print progress as lines, for another program to read");
}

void add_max_gap(CLI::App& command, Job& job) {
  start_group(command, "Gaps");
  command.add_option("--max-gap", job.max_gap, "A larger gap is meant, as a lake is")
      ->type_name("AREA");
}

void add_view(CLI::App& command, View& view) {
  start_group(command, "Output");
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
  start_group(command, "Attributes");
  add_list(command, "--field", job.fields, "NAME[:TYPE]=EXPR",
           "Compute a column, as in 'people=a.pop * share(a)'");
  command.add_option("--where", job.where, "Keep the rows for which this SQLite expression holds")
      ->type_name("EXPR");
  add_list(command, "--columns", job.columns, "INPUT=A,B",
           "Copy only these columns of an input, as in a=name,pop");
  add_list(command, "--prefix", job.prefixes, "INPUT=TEXT",
           "Put this before an input's column names");
  add_list(
      command, "--merge", job.merges, "COLUMN=RULE",
      "Combine several features' values: sum, min, max, mean, first, last, list, priority:COLUMN");
  command.add_option(dissolve_names, job.dissolve, "Join the rows that are equal in these columns")
      ->type_name("A,B");
}

void add_interpolation(CLI::App& command, Interpolation& moved) {
  start_group(command, "Values");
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
  start_group(command, "Question (give exactly one)");
  command.add_option("OUTPUT", question.output, "A result that has a history")
      ->required()
      ->type_name("");
  command.add_option("--face", question.face, "Where did this face come from?")->type_name("ID");
  command.add_option("--point", question.point, "Where did the faces at this point come from?")
      ->delimiter(',')
      ->expected(2)
      ->type_name("X,Y");
  command
      .add_option("--source", question.source,
                  "What became of this feature? INPUT is a number, file or layer")
      ->type_name("INPUT:FID");
  command.callback([&command] {
    std::size_t asked = 0;
    for (const char* name : {"--face", "--point", "--source"})
      asked += command.count(name) > 0 ? 1U : 0U;
    if (asked != 1) throw CLI::RequiredError::Option(1, 1, asked, "--face,--point,--source");
  });
}

/// Adds the options that every job has, whether it is an operation or a tool.
void add_job(CLI::App& command, Job& job, const char* inputs, int count) {
  add_inputs(command, job, inputs, count);
  add_output(command, job, job.tool != Tool::check);
  add_geometry(command, job);
}

/// Adds the options of a job that writes the rows of an overlay.
void add_overlay(CLI::App& command, Job& job, int inputs, const char* dissolve_names) {
  add_job(command, job, "INPUT", inputs);
  add_rows(command, job);
  add_slivers(command, job);
  add_attributes(command, job, dissolve_names);
}

void set_up_dissolve(CLI::App& command, Job& job) {
  add_overlay(command, job, 1, "--by,--dissolve");
  command.callback([&job] {
    job.dissolve = job.dissolve.value_or("");
    job.rows = job.rows.value_or(RowMode::combinations);
  });
}

void set_up_interpolate(CLI::App& command, Job& job) {
  add_interpolation(command, job.interpolation.emplace());
  add_job(command, job, "SOURCE_AND_TARGET", 2);
}

void set_up_check(CLI::App& command, Job& job) {
  job.tool = Tool::check;
  add_max_gap(command, job);
  add_job(command, job, "INPUT", 1);
}

void set_up_clean(CLI::App& command, Job& job) {
  job.tool = Tool::clean;
  add_max_gap(command, job);
  add_overlay(command, job, 1, "--dissolve");
}

void set_up_polygonize(CLI::App& command, Job& job) {
  job.tool = Tool::polygonize;
  add_overlay(command, job, 0, "--dissolve");
  hide(command, {"--min-area", "--min-width", "--fill-gaps", "--dissolve"});
}

/// Adds every operation and tool to the program. Parsing then fills in `request`.
class Commands {
 public:
  Commands(CLI::App& app, Request& request) : app_(app), request_(request) {
    for (std::size_t i = 0; i < operation_names.size(); ++i) add_operation(i);
    add_tool("dissolve", dissolve_help, set_up_dissolve);
    add_tool("interpolate", interpolate_help, set_up_interpolate);
    add_tool("check", check_help, set_up_check);
    add_tool("clean", clean_help, set_up_clean);
    add_tool("polygonize", polygonize_help, set_up_polygonize);
    add("explain", explain_help, "Tools",
        [this](CLI::App& command) { add_question(command, request_.task.emplace<Question>()); });
    add("view", view_help, "Tools",
        [this](CLI::App& command) { add_view(command, request_.task.emplace<View>()); });
  }

 private:
  /// Adding options takes time, so `set_up` is called only for the command that is chosen.
  void add(std::string_view name, const CommandHelp& help, const char* group,
           const std::function<void(CLI::App&)>& set_up) {
    CLI::App& command = *app_.add_subcommand(std::string(name), help.summary)->group(group);
    command.footer(std::string("Examples:") + help.examples);
    command.preparse_callback([this, &command, set_up](std::size_t) {
      set_up(command);
      add_reporting(command, request_);
    });
  }

  void add_operation(std::size_t i) {
    add(operation_names.at(i), operation_help.at(i), "Operations", [this, i](CLI::App& command) {
      Job& job = request_.task.emplace<Job>();
      job.operation = static_cast<Operation>(i);
      add_overlay(command, job, 0, "--dissolve");
      add_parts(command, job);
      add_threads(command, job);
    });
  }

  void add_tool(std::string_view name, const CommandHelp& help, void (*set_up)(CLI::App&, Job&)) {
    add(name, help, "Tools", [this, set_up](CLI::App& command) {
      Job& job = request_.task.emplace<Job>();
      set_up(command, job);
      add_parts(command, job);
      hide(command, {"--max-memory", "--parts", "--work-dir"});  // No tool runs in parts.
      add_threads(command, job);
    });
  }

  CLI::App& app_;
  Request& request_;
};

/// Returns the long names of the options that a command's `--help` lists.
std::vector<std::string> option_names(const CLI::App& command) {
  std::vector<std::string> names;
  for (const CLI::Option* option : command.get_options()) {
    if (option->get_group().empty()) continue;
    for (const std::string& name : option->get_lnames()) names.push_back("--" + name);
  }
  return names;
}

/// Says that the first argument is no operation, and suggests the nearest name.
std::string unknown_operation(const CLI::App& app, const std::string& typed) {
  std::vector<std::string> names = option_names(app);
  for (const CLI::App* command : app.get_subcommands({})) names.push_back(command->get_name());
  return fmt::format("'{}' is not an operation{}", typed, io::did_you_mean(typed, names));
}

/// Says what is wrong with a command's arguments. An unknown option is reported before anything
/// else, because a mistyped `--output` is also why the parser finds the output missing.
std::string problem_with(const CLI::App& command, std::span<const char* const> words,
                         const CLI::ParseError& error) {
  if (words.front() != command.get_name()) return "the operation must come first";
  for (const std::string word : words) {
    if (word.size() > 2 && word[0] == '-' && command.get_option_no_throw("-" + word) != nullptr)
      return fmt::format("'{0}' needs two dashes (did you mean '-{0}'?)", word);
  }
  for (const std::string& word : command.remaining()) {
    if (!word.starts_with('-') || word == "-" || word == "--") continue;
    const std::string typed = word.substr(0, word.find('='));
    return fmt::format("'{}' is not an option of {}{}", typed, command.get_name(),
                       io::did_you_mean(typed, option_names(command)));
  }
  return error.what();
}

}  // namespace

std::optional<Request> parse_arguments(int count, const char* const* arguments) {
  Request request;
  CLI::App app("Exact overlay of map layers.\n", "acetate");
  app.set_version_flag("--version", "acetate " + std::string(version()));
  app.footer(program_footer);
  app.require_subcommand(1);
  app.get_formatter()->label("SUBCOMMAND", "OPERATION INPUT... -o OUTPUT");
  const Commands commands(app, request);
  try {
    app.parse(count, arguments);
  } catch (const CLI::Success& asked_for_help) {
    app.exit(asked_for_help);
    return std::nullopt;
  } catch (const CLI::ParseError& error) {
    if (app.get_subcommands().empty()) {
      io::fail(ErrorCode::usage, "{}; see 'acetate --help'",
               count < 2 ? "no operation was given" : unknown_operation(app, arguments[1]));
    }
    const CLI::App& command = *app.get_subcommands().front();
    io::fail(ErrorCode::usage, "{}; see 'acetate {} --help'",
             problem_with(command, {arguments + 1, arguments + count}, error), command.get_name());
  }
  return request;
}

}  // namespace acetate::cli
