#pragma once

#include "acetate/io/formats/csv/records.hpp"
#include "acetate/io/model/layer.hpp"

namespace acetate::io {

/// Where the header, the geometry and the values of a CSV file are, and what they are.
struct CsvLayout {
  /// Looks through the whole text. Fills in the columns of `info`, and adds to its notices.
  /// `declared_types` is the text of a .csvt file, if there is one.
  CsvLayout(std::string_view text, std::string_view declared_types, LayerInfo& info);

  /// Moves to the next row. Throws `ErrorCode::input` if it does not fit the header.
  bool next_row(CsvRecords& records, const LayerInfo& info) const;

  struct Attribute {
    std::size_t field;
    char decimal_mark;
  };

  CsvRecords header;
  std::vector<std::size_t> geometry;  ///< One field of WKT or hexadecimal WKB, or those of x and y.
  bool is_in_degrees = false;         ///< Those are called longitude and latitude.
  std::vector<Attribute> attributes;

 private:
  void find_header(std::string_view text, const LayerInfo& info);
  void find_columns(std::string_view declared_types, LayerInfo& info);
};

}  // namespace acetate::io
