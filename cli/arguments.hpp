#pragma once

#include "acetate/io/job.hpp"

namespace acetate::cli {

struct Request {
  Job job;
  bool json = false;
};

/// Returns nothing if the arguments only asked for help or the version, which has been printed.
/// Throws `ErrorCode::usage` if they make no sense.
std::optional<Request> parse_arguments(int count, const char* const* arguments);

}  // namespace acetate::cli
