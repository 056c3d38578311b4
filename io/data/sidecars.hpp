#pragma once

// The CSV tables beside a result whose format holds one layer.

#include <filesystem>
#include <optional>

namespace acetate::io {

/// The name of the file that an inputs table describes. Empty if it is no such table.
std::string owner_of_tables(const std::filesystem::path& inputs_table);

/// The path of a result's tables, up to "_history.csv" or "_inputs.csv".
std::optional<std::string> tables_of(const std::filesystem::path& result);

}  // namespace acetate::io
