#pragma once

// What can be said of a job from its options alone.

#include "acetate/io/job.hpp"
#include "acetate/io/model/target.hpp"

namespace acetate::io {

/// Throws `ErrorCode::usage` if the job contradicts itself.
void check_usage(const Job& job);

/// Where a job's result is to go.
Target target_of(const Job& job);

/// The tool or option that keeps a job from running in parts. Empty if there is none.
std::string obstacle_to_parts(const Job& job);

}  // namespace acetate::io
