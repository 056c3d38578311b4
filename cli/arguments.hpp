#pragma once

#include <variant>

#include "acetate/io/job.hpp"
#include "acetate/io/view.hpp"

namespace acetate::cli {

/// What `acetate explain` was asked. Exactly one of the three questions is set.
struct Question {
  std::string output;
  std::optional<std::int64_t> face;
  std::vector<double> point;
  std::string source;
};

struct Request {
  std::variant<Job, Question, View> task;
  bool json = false;
  bool progress = false;
};

/// Returns nothing if the arguments only asked for help or the version, which has been printed.
/// Throws `ErrorCode::usage` if they make no sense.
std::optional<Request> parse_arguments(int count, const char* const* arguments);

}  // namespace acetate::cli
