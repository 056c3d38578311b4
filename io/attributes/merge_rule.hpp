#pragma once

#include <compare>
#include <optional>

#include "acetate/io/model/value.hpp"

namespace acetate::io {

/// Orders values as SQLite does: NULL, then numbers, then text, then bytes.
std::weak_ordering compare_values(const Value& a, const Value& b);

struct ValueLess {
  bool operator()(const Value& a, const Value& b) const { return compare_values(a, b) < 0; }
};

/// Returns the value as a double, or nothing if it is not a number.
std::optional<double> number_in(const Value& value);

/// A rule of --merge, which combines the values that several rows have in a column.
class MergeRule {
 public:
  /// Parses "sum", "priority:rank" and so on. `option` and `owner` are named in errors.
  MergeRule(std::string_view text, std::span<const Column> columns, std::string_view option,
            std::string_view owner);

  using Rows = std::span<const std::span<const Value>>;

  /// `picks_row` says whether the rule takes all its values from one row. If so, `pick` returns the
  /// index of that row. `rows` must not be empty.
  [[nodiscard]] bool picks_row() const { return kind_ <= Kind::lowest; }
  [[nodiscard]] std::size_t pick(Rows rows) const;

  /// Returns a column as it is after merging. Throws `ErrorCode::usage` if the rule does not suit
  /// the column's type.
  [[nodiscard]] Column result_of(Column column) const;

  [[nodiscard]] Value apply(Rows rows, std::size_t column, ColumnType type, TextPool& pool) const;

 private:
  enum class Kind { first, last, highest, lowest, sum, min, max, mean, list };

  Kind kind_ = Kind::first;
  std::size_t priority_ = 0;
  std::string option_;
};

}  // namespace acetate::io
