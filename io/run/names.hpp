#pragma once

#include <span>
#include <string>
#include <vector>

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

}  // namespace acetate::io
