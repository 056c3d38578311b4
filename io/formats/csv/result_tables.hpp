#pragma once

// Finds the history and inputs tables of a result whose format holds only one layer. They are CSV
// files beside the result.

#include <filesystem>
#include <optional>

namespace acetate::io {

/// Returns a value from the first row of an inputs table, or an empty string if the file is no such
/// table. The column "output" has the name of the file that the table describes.
std::string inputs_table_value(const std::filesystem::path& inputs_table, const char* column);

/// Returns the path of a result's tables without the ending "_history.csv" or "_inputs.csv", or
/// nothing if the result has no tables.
std::optional<std::string> csv_tables_prefix(const std::filesystem::path& result);

}  // namespace acetate::io
