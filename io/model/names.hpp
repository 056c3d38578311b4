#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "acetate/io/model/value.hpp"

namespace acetate::io {

/// A name that a column would like, and the number of the input it comes from.
struct WantedName {
  std::string name;
  std::size_t input;
};

/// Gives each column a name that differs, ignoring case, from all others and from `reserved`. A
/// name that clashes gets its input's number appended, as often as it takes.
std::vector<std::string> distinct_names(std::span<const WantedName> wanted,
                                        std::span<const std::string> reserved);

/// The same for columns that all come from one input.
void rename_clashes(std::span<Column> columns, std::size_t input,
                    std::span<const std::string> reserved);

/// `fid_1` to `fid_N`, and perhaps `count_1` to `count_N`.
std::vector<Column> source_columns(std::size_t inputs, bool with_counts);

/// Those, with the key and the geometry column, in lower case.
std::vector<std::string> reserved_names(std::size_t inputs, bool with_counts);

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
std::string sql_identifier(std::string_view name);

}  // namespace acetate::io
