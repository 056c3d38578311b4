#pragma once

// The names of columns and inputs: making them distinct, and looking up names that the user typed.

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "acetate/io/model/value.hpp"

namespace acetate::io {

/// The preferred name of a column, and the number of the input that the column comes from.
struct WantedName {
  std::string name;
  std::size_t input;
};

/// Gives each column a name that differs, ignoring case, from all others and from `reserved`. A
/// name that clashes gets its input's number appended, as often as it takes.
std::vector<std::string> distinct_names(std::span<const WantedName> wanted,
                                        std::span<const std::string> reserved);

/// Applies `distinct_names` to columns that all come from one input.
void rename_clashes(std::span<Column> columns, std::size_t input,
                    std::span<const std::string> reserved);

/// Returns the columns `fid_1` to `fid_N`, followed by `count_1` to `count_N` if `with_counts`.
std::vector<Column> source_columns(std::size_t inputs, bool with_counts);

/// The names of the `source_columns`, the key and the geometry column, in lower case.
std::vector<std::string> reserved_names(std::size_t inputs, bool with_counts);

/// Inputs are called a, b, c and so on, up to z.
inline constexpr std::size_t named_inputs = 26;
inline std::string input_name(std::size_t input) { return {static_cast<char>('a' + input)}; }

/// Returns the index of the input that a letter, or a number from 1, names.
std::optional<std::size_t> find_input(std::string_view name, std::size_t input_count);

/// Returns the index of a column. An exact match is preferred to a match that ignores case.
std::optional<std::size_t> find_column(std::span<const Column> columns, std::string_view name);

/// Like `find_column`, but if there is no such column, throws `ErrorCode::usage` with a message
/// that names the option and lists the columns of `owner`.
std::size_t require_column(std::span<const Column> columns, std::string_view name,
                           std::string_view option, std::string_view owner);

/// Returns a name as an SQL expression must spell it, with double quotes only where they are
/// needed.
std::string sql_identifier(std::string_view name);

}  // namespace acetate::io
