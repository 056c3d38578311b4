#pragma once

#include "acetate/io/writing/destination.hpp"

namespace acetate::io {

/// The layout of a shapefile's .dbf file, in UTF-8, with each column as wide as its longest value.
class DbaseLayout {
 public:
  /// Reads the table's values once. Throws `ErrorCode::output` if they do not fit the format.
  DbaseLayout(const Table& table, const Context& context, const Notify& notify);

  [[nodiscard]] std::string header() const;
  void append_record(std::string& out, std::span<const Value> values) const;

  static constexpr std::string_view end_of_file = "\x1A";

 private:
  struct Field {
    std::string name;
    char type = 'C';
    std::size_t width = 1;
    int decimals = 0;
  };

  void measure(const Table& table, const Context& context);
  void shorten_names(const Table& table, const Notify& notify);
  [[nodiscard]] std::size_t record_size() const;

  std::vector<Field> fields_;
  std::size_t rows_ = 0;
};

}  // namespace acetate::io
