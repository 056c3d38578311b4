#pragma once

#include <span>

#include "acetate/io/job.hpp"

namespace acetate::io {

/// The options that shaped a result, as a JSON object. Options that cannot change the result are
/// left out.
std::string options_json(const Job& job, std::span<const std::string> further_layers);

}  // namespace acetate::io
