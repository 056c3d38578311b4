#pragma once

#include <filesystem>

#include "acetate/engine/context.hpp"

namespace acetate::io {

/// Overlays one part and writes its file, unless that file exists. The file's name is the number of
/// the part, and the plan is in the same folder.
void sweep_part(const std::filesystem::path& path, const Context& context);

}  // namespace acetate::io
