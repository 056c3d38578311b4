#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace acetate::io {

/// The names of the files beside `file` that readers would take as part of its dataset: its
/// attributes, indexes, CRS and column types. A file that another dataset has a better claim to is
/// left out.
std::vector<std::string> sidecar_files_of(const std::filesystem::path& file);

}  // namespace acetate::io
