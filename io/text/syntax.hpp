#pragma once

// Splits the values of options such as --merge and --columns, in which names may be quoted.

#include <optional>
#include <string>
#include <vector>

namespace acetate::io {

/// Splits at the first `separator` that is not within double quotes.
std::optional<std::pair<std::string, std::string>> split_once(std::string_view text,
                                                              char separator);

/// Trims a name, and removes the double quotes that are needed round a name with `,`, `=`, `:` or
/// `.`.
std::string unquoted(std::string_view text);

/// Splits a comma-separated list, and unquotes each name.
std::vector<std::string> split_names(std::string_view text);

}  // namespace acetate::io
