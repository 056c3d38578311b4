#pragma once

// The CSV tables beside a result whose format holds one layer.

#include <filesystem>
#include <optional>

namespace acetate::io {

/// A value of its first row: for "output", the name of the file that it describes. Empty if it is
/// no such table.
std::string inputs_table_value(const std::filesystem::path& inputs_table, const char* column);

/// The path of a result's tables, up to "_history.csv" or "_inputs.csv".
std::optional<std::string> csv_tables_prefix(const std::filesystem::path& result);

}  // namespace acetate::io
