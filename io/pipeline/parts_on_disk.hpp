#pragma once

#include "acetate/io/job.hpp"

namespace acetate::io {

/// What of a job cannot be honoured across parts, as the user would name it. Empty if all can.
std::string obstacle_to_parts(const Job& job);

/// Scans the inputs, sweeps each part, joins them and streams the output. `is_asked_for` is false
/// if this is only a last resort, which soon gives up on a part that does not fit.
Summary run_in_parts(const Job& job, const Monitor& monitor, bool is_asked_for);

}  // namespace acetate::io
