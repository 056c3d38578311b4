#pragma once

// Checks a job and derives its target from its options alone, without opening any input.

#include "acetate/io/job.hpp"
#include "acetate/io/model/target.hpp"

namespace acetate::io {

/// Throws `ErrorCode::usage` if the job contradicts itself.
void check_usage(const Job& job);

/// Where a job's result is to go.
Target target_of(const Job& job);

/// The name of a tool or option that keeps a job from running in parts, or an empty string.
std::string obstacle_to_parts(const Job& job);

}  // namespace acetate::io
