#pragma once

#include <variant>

#include "acetate/io/job.hpp"
#include "acetate/io/view.hpp"

namespace acetate::cli {

/// Holds the arguments of `acetate explain`. Exactly one of `face`, `point` and `source` is set.
struct Question {
  std::string output;
  std::optional<std::int64_t> face;
  std::vector<double> point;
  std::string source;
};

/// Holds all that the command line asks for: one task, and how to report on it.
struct Request {
  std::variant<Job, Question, View> task;
  bool json = false;
  bool progress = false;
};

/// Parses the arguments of `main`. If they ask for help or the version, prints that and returns
/// nothing. Throws an `Error` with `ErrorCode::usage` if they make no sense.
std::optional<Request> parse_arguments(int count, const char* const* arguments);

}  // namespace acetate::cli
