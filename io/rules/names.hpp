#pragma once

#include <span>
#include <string>
#include <vector>

#include "acetate/io/data/value.hpp"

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

}  // namespace acetate::io
