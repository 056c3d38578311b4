#pragma once

// File-to-file overlays: describe the work in a `Job`, and pass it to `run`.

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "acetate/engine/context.hpp"
#include "acetate/engine/numeric/xy.hpp"
#include "acetate/engine/overlay/operation.hpp"

namespace acetate {

/// Columns of a source layer to move onto the features of a target layer, by area.
struct Interpolation {
  std::vector<std::string> extensive{};    ///< Counts and amounts: divided among the targets.
  std::vector<std::string> intensive{};    ///< Rates and densities: averaged.
  std::vector<std::string> categorical{};  ///< Classes: the share of each, and the largest.
  bool by_covered_part = false;            ///< Give all of a source to the targets that it meets.
  bool weights_only = false;               ///< Write the table of weights instead of a layer.
};

/// What a job makes of its inputs.
enum class Tool {
  overlay,     ///< The area that the job's operation keeps.
  check,       ///< The overlaps, gaps and invalid features of one layer. It needs no output.
  clean,       ///< The same layer with its faults repaired.
  polygonize,  ///< The faces that lines enclose.
};

inline constexpr std::array<std::string_view, 4> tool_names = {"overlay", "check", "clean",
                                                               "polygonize"};

/// Everything that the command line can ask for. docs/command-line.md describes each member.
struct Job {
  Operation operation = Operation::union_;
  std::vector<std::string> inputs{};  ///< Anything GDAL opens, with `|layername=NAME` if need be.
  std::string output{};
  std::string layer{};  ///< Default: the output's name without its extension.
  bool overwrite = false;
  std::optional<RowMode> rows{};  ///< Default: faces for one input, combinations for more.
  std::string crs{};              ///< Default: the CRS of the first input that has a CRS.
  bool sphere = false;
  bool oriented = false;
  std::string densify{};  ///< A distance, such as "50km".
  std::string grid{};     ///< A size, such as "0.001" or "1cm".
  int threads = 0;        ///< Default: every core.
  bool history = true;
  bool strict = false;
  bool verify = false;

  // Rules for attributes, each written as its option is. docs/attributes.md describes them.
  std::vector<std::string> fields{};
  std::string where{};
  std::vector<std::string> columns{};
  std::vector<std::string> prefixes{};
  std::vector<std::string> merges{};
  /// An empty list of columns dissolves all rows into one.
  std::optional<std::string> dissolve{};

  /// If set, the inputs are a source and a target, and `operation` is ignored.
  std::optional<Interpolation> interpolation{};

  Tool tool = Tool::overlay;

  // Distances and areas, written like `grid`. docs/slivers.md describes them.
  std::string tolerance{};
  std::string min_area{};
  std::string min_width{};
  bool fill_gaps = false;
  std::string max_gap{};

  // Options for lines and curves. docs/lines.md describes them.
  bool contacts = false;
  bool borders = false;
  bool arcs = false;

  // Each entry is either a default for the inputs that declare nothing, or INPUT=VALUE.
  std::vector<std::string> input_crs{};
  std::vector<std::string> encodings{};

  // The job runs in parts if `max_memory` or `parts` is set. docs/large-jobs.md describes them.
  std::string max_memory{};  ///< A size, such as "4G".
  int parts = 0;             ///< The least number of parts, if there are as many vertices.
  std::string work_dir{};    ///< Default: the output's folder.

  [[nodiscard]] RowMode row_mode() const {
    if (tool == Tool::polygonize) return RowMode::faces;
    return rows.value_or(inputs.size() == 1 && tool != Tool::clean ? RowMode::faces
                                                                   : RowMode::combinations);
  }
};

/// What a job did.
struct Summary {
  struct Input {
    std::string source;
    std::string layer;
    std::string crs;
    std::size_t features = 0;
    std::size_t vertices = 0;
    std::size_t invalid_features = 0;
  };

  /// An extensive column's sum over the sources, and how much of that reached no target.
  struct Total {
    std::string column;
    double total = 0;
    double outside = 0;
  };

  /// What `Tool::check` finds.
  struct Fault {
    std::string kind;  ///< "overlap", "gap" or "invalid".
    std::vector<std::int64_t> fids;
    double area = 0;
    XY place{};
  };

  struct Stage {
    std::string name;
    double seconds = 0;
  };

  /// All zero for a job that ran in one piece.
  struct Parts {
    std::size_t count = 0;
    std::size_t resumed = 0;  ///< Finished by an earlier run.
    std::size_t spilled_bytes = 0;
    std::size_t result_bytes = 0;
    std::size_t crossing_bytes = 0;  ///< The share of `result_bytes` that had to be joined.
  };

  std::vector<Input> inputs;
  std::string output;
  std::string layer;
  std::string crs;
  std::size_t rows = 0;
  std::size_t history_rows = 0;

  /// The size of the exact arrangement before rounding, the outer face included. A job in parts
  /// leaves these at zero.
  std::size_t vertices = 0;
  std::size_t edges = 0;
  std::size_t faces = 0;

  std::vector<Total> totals;
  std::vector<std::string> notices;
  std::vector<Stage> stages;

  std::size_t merged_faces = 0;
  std::size_t filled_gaps = 0;
  std::size_t settled_overlaps = 0;
  /// The furthest that a vertex moved, in the CRS's units or, for degrees, in metres.
  double largest_move = 0;
  std::vector<Fault> faults;

  /// The layers written besides the main one, with their numbers of rows.
  std::vector<std::pair<std::string, std::size_t>> further_layers;

  Parts parts;

  /// The work that the planner has saved. docs/performance.md describes each way.
  struct Plan {
    std::size_t inputs_read_by_index = 0;
    std::size_t culled_features = 0;
    std::size_t united_features = 0;
    std::size_t sheets = 0;
  } plan;
};

/// A `Context` that also receives each notice as it arises, on the calling thread.
struct Monitor : Context {
  std::function<void(const std::string& notice)> notice{};

  /// If this is set, the job runs in parts, and this function must get `run_part` called for each
  /// task. The calls may be made in any order, any number of times, and in any process that sees
  /// the job's `work_dir` under the same path.
  std::function<void(const std::vector<std::string>& tasks)> distribute{};
};

/// Reads, overlays and writes.
///
/// 1. The same job gives the same rows, on any number of threads.
/// 2. If it throws `Error`, or the process dies, what was at the output is untouched.
///
///     run({.inputs = {"soil.shp", "farm.gpkg"}, .output = "out.gpkg"});
Summary run(const Job& job, const Monitor& monitor = {});

/// Runs one of the tasks that `Monitor::distribute` was given. Zero `threads` means every core.
void run_part(const std::string& task, int threads = 0, const Context& context = {});

/// The summary as one JSON object.
std::string to_json(const Summary& summary);

/// The version of the library, such as "1.2.0".
std::string_view version();

}  // namespace acetate
