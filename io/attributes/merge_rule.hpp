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

/// The value as a number, if it is one.
std::optional<double> number_in(const Value& value);

/// How several rows give one value for a column.
class MergeRule {
 public:
  /// Reads "sum", "priority:rank" and so on. `option` and `owner` are for its errors.
  MergeRule(std::string_view text, std::span<const Column> columns, std::string_view option,
            std::string_view owner);

  using Rows = std::span<const std::span<const Value>>;

  /// Whether it takes all its values from one row, and which. There must be some.
  [[nodiscard]] bool picks_row() const { return kind_ <= Kind::lowest; }
  [[nodiscard]] std::size_t pick(Rows rows) const;

  /// What a column becomes. Throws `ErrorCode::usage` if the rule does not suit its type.
  [[nodiscard]] Column result_of(Column column) const;

  [[nodiscard]] Value apply(Rows rows, std::size_t column, ColumnType type, TextPool& pool) const;

 private:
  enum class Kind { first, last, highest, lowest, sum, min, max, mean, list };

  Kind kind_ = Kind::first;
  std::size_t priority_ = 0;
  std::string option_;
};

}  // namespace acetate::io
