#pragma once

#include "acetate/io/formats/csv/records.hpp"
#include "acetate/io/model/layer.hpp"

namespace acetate::io {

/// The dialect and schema of a CSV file: its delimiter, header, geometry fields and column types.
struct CsvLayout {
  /// Scans the whole text, fills in the columns of `info`, and adds to its notices.
  /// `declared_types` is the text of the .csvt file, or empty.
  CsvLayout(std::string_view text, std::string_view declared_types, LayerInfo& info);

  /// Moves to the next row. Throws `ErrorCode::input` if the row does not fit the header.
  bool next_row(CsvRecords& records, const LayerInfo& info) const;

  struct Attribute {
    std::size_t field;
    char decimal_mark;
  };

  CsvRecords header;
  /// The one field of WKT or hexadecimal WKB, or the two fields of x and y.
  std::vector<std::size_t> geometry;
  bool is_in_degrees = false;  ///< The two fields are named as longitude and latitude.
  std::vector<Attribute> attributes;

 private:
  void find_header(std::string_view text, const LayerInfo& info);
  void find_columns(std::string_view declared_types, LayerInfo& info);
};

}  // namespace acetate::io
