#pragma once

#include <filesystem>

#include "acetate/io/writing/destination.hpp"

namespace acetate::io {

/// Writes a table as CSV. Geometry becomes a column of WKT, with the shortest text that reads back
/// as the same doubles.
void write_csv(const std::filesystem::path& path, const Table& table, const Context& context,
               const Notify& notify);

}  // namespace acetate::io
