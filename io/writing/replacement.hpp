#pragma once

// Which of a destination's tables a result may replace. Every format decides that in the same way.

#include "acetate/io/writing/destination.hpp"

namespace acetate::io {

/// Looks up the tables that a destination holds already.
struct Catalog {
  /// Returns the stored name of the table that is called the layer's name followed by `suffix`, or
  /// an empty string if there is no such table.
  std::function<std::string(const std::string& suffix)> find;

  std::function<std::vector<std::string>(const std::string& table)> columns;

  /// The value of "options" in the first row of an inputs table.
  std::function<std::string(const std::string& table)> options;
};

/// Returns the stored names of the target's layer and of the tables that an earlier run wrote with
/// that layer.
///
/// Throws if such tables exist and the target is not to be overwritten. Also throws if one of
/// `tables`, or a history or inputs table, would replace a table that is no part of the earlier
/// result.
std::vector<std::string> tables_to_replace(const Target& target, const Catalog& catalog,
                                           std::span<const Table> tables = {});

}  // namespace acetate::io
