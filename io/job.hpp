#pragma once

// File-to-file overlays: one plain value given to one function.

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "acetate/engine/context.hpp"
#include "acetate/engine/overlay/operation.hpp"

namespace acetate {

/// Everything that the command line can ask for. docs/command-line.md describes each member.
struct Job {
  Operation operation = Operation::union_;
  std::vector<std::string> inputs{};  ///< Anything GDAL opens, with `|layername=NAME` if need be.
  std::string output{};
  std::string layer{};  ///< Default: the output's name without its extension.
  bool overwrite = false;
  std::optional<RowMode> rows{};  ///< Default: faces for one input, combinations for more.
  std::string crs{};              ///< Default: that of the first input that has one.
  bool sphere = false;
  bool oriented = false;
  std::string densify{};  ///< A distance, such as "50km".
  int threads = 0;        ///< Default: every core.
  bool history = true;
  bool strict = false;
  bool verify = false;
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

  struct Stage {
    std::string name;
    double seconds = 0;
  };

  std::vector<Input> inputs;
  std::string output;
  std::string layer;
  std::string crs;
  std::size_t rows = 0;
  std::size_t history_rows = 0;

  /// The exact arrangement before rounding, the outer face included.
  std::size_t vertices = 0;
  std::size_t edges = 0;
  std::size_t faces = 0;

  std::vector<std::string> notices;
  std::vector<Stage> stages;
};

/// A `Context` that also hears each notice as it arises, on the calling thread.
struct Monitor : Context {
  std::function<void(const std::string& notice)> notice{};
};

/// Reads, overlays and writes.
///
/// 1. The same job gives the same rows, on any number of threads.
/// 2. If it throws `Error`, or the process dies, what was at the output is untouched.
///
///     run({.operation = Operation::clip, .inputs = {"soil.shp", "farm.gpkg"}, .output =
///     "out.gpkg"});
Summary run(const Job& job, const Monitor& monitor = {});

/// The summary as one JSON object.
std::string to_json(const Summary& summary);

/// Such as "1.2.0".
std::string_view version();

}  // namespace acetate
