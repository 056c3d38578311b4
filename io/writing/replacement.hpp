#pragma once

// Which of a destination's tables a result may replace. Every format decides that in the same way.

#include "acetate/io/writing/destination.hpp"

namespace acetate::io {

/// What a destination holds already.
struct Catalog {
  /// The stored name of what has the layer's name followed by `suffix`. Empty if nothing does.
  std::function<std::string(const std::string& suffix)> find;

  std::function<std::vector<std::string>(const std::string& table)> columns;

  /// The value of "options" in the first row of an inputs table.
  std::function<std::string(const std::string& table)> options;
};

/// The stored names of the target's layer and of the tables that an earlier run wrote with it.
///
/// Throws if there are any and the target is not to be overwritten, or if one of `tables`, or a
/// history or inputs table, would take the place of something that is no part of that result.
std::vector<std::string> tables_to_replace(const Target& target, const Catalog& catalog,
                                           std::span<const Table> tables = {});

}  // namespace acetate::io
