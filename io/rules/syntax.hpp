#pragma once

// Reading the names in the user's rules.

#include <optional>

#include "acetate/io/read/layer.hpp"

namespace acetate::io {

/// Splits at the first `separator` that is not within double quotes.
std::optional<std::pair<std::string, std::string>> split_once(std::string_view text,
                                                              char separator);

/// Trims a name, and takes off the double quotes that one with `,`, `=`, `:` or `.` needs.
std::string unquoted(std::string_view text);

/// The names in a list with commas between them.
std::vector<std::string> split_names(std::string_view text);

/// Inputs are called a, b, c and so on, up to z.
inline constexpr std::size_t named_inputs = 26;
inline std::string input_name(std::size_t input) { return {static_cast<char>('a' + input)}; }

/// The input that a letter, or a number from 1, names.
std::optional<std::size_t> find_input(std::string_view name, std::size_t input_count);

/// Prefers a name that matches exactly to one that matches ignoring case.
std::optional<std::size_t> find_column(std::span<const Column> columns, std::string_view name);

/// The same, but throws `ErrorCode::usage`, naming the option and listing the columns of `owner`.
std::size_t require_column(std::span<const Column> columns, std::string_view name,
                           std::string_view option, std::string_view owner);

/// As an expression would have to spell it.
std::string spelled(std::string_view name);

}  // namespace acetate::io
