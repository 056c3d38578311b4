#pragma once

// Reading the names in the user's rules.

#include <optional>
#include <string>
#include <vector>

namespace acetate::io {

/// Splits at the first `separator` that is not within double quotes.
std::optional<std::pair<std::string, std::string>> split_once(std::string_view text,
                                                              char separator);

/// Trims a name, and takes off the double quotes that one with `,`, `=`, `:` or `.` needs.
std::string unquoted(std::string_view text);

/// The names in a list with commas between them.
std::vector<std::string> split_names(std::string_view text);

}  // namespace acetate::io
