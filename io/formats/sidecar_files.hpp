#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace acetate::io {

/// Returns the names of the sidecar files of `file`, which readers would take as part of its
/// dataset: attributes, indexes, CRS and column types. A file that more probably belongs to another
/// dataset is left out.
std::vector<std::string> sidecar_files_of(const std::filesystem::path& file);

}  // namespace acetate::io
