#pragma once

#include <filesystem>

#include "acetate/engine/context.hpp"

namespace acetate::io {

/// Makes the file of a part, unless it is there. The path says all: the plan lies beside it.
void sweep_part(const std::filesystem::path& path, const Context& context);

}  // namespace acetate::io
