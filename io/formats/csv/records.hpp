#pragma once

// Splits delimited text into records and fields, and parses numbers as spreadsheets write them.

#include <optional>
#include <string>
#include <vector>

#include "acetate/io/model/value.hpp"

namespace acetate::io {

/// A cursor over the records of a text. A copy continues from the same record.
class CsvRecords {
 public:
  struct Field {
    std::string text;
    bool is_quoted = false;
  };

  CsvRecords(std::string_view text, char delimiter) : rest_(text), delimiter_(delimiter) {}

  /// Moves to the next record that is not blank. Returns false at the end.
  bool next();

  [[nodiscard]] const std::vector<Field>& fields() const { return fields_; }
  [[nodiscard]] char delimiter() const { return delimiter_; }

  /// The line on which the record starts, counting from 1.
  [[nodiscard]] std::size_t line() const { return line_; }

  /// Whether the text ended within quotes, and whether it ended before a line break.
  [[nodiscard]] bool has_open_quote() const { return has_open_quote_; }
  [[nodiscard]] bool is_unfinished() const { return is_unfinished_; }

 private:
  void read_record();
  Field read_field();

  std::string_view rest_;
  char delimiter_;
  std::vector<Field> fields_;
  std::size_t line_ = 0;
  std::size_t next_line_ = 1;
  bool has_open_quote_ = false;
  bool is_unfinished_ = false;
};

/// Parses an integer, or a real with this decimal mark. Returns nothing for other text, and for
/// text that would lose information as a number: a code such as 007 or +41, or an integer beyond 64
/// bits.
std::optional<Value> parse_number(std::string_view text, char decimal_mark);

/// Whether a number's only mark is where a thousands separator would be, as in 1,234.
bool may_be_grouped(std::string_view number);

}  // namespace acetate::io
