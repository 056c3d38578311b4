#pragma once

#include <filesystem>

#include "acetate/io/writing/destination.hpp"

namespace acetate::io {

/// Geometry becomes a column of WKT, with the shortest text that gives back each double.
void write_csv(const std::filesystem::path& path, const Table& table, const Context& context,
               const Notify& notify);

}  // namespace acetate::io
