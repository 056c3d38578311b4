#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "acetate/detail/support/overloaded.hpp"

namespace acetate::io {

struct Blob {
  std::string_view bytes;

  auto operator<=>(const Blob&) const = default;
};

using Null = std::monostate;

/// One attribute of one feature. Text is UTF-8 and is owned elsewhere, by a `TextPool`. Booleans
/// are integers; dates and times are ISO 8601 text; lists are JSON text.
using Value = std::variant<Null, std::int64_t, double, std::string_view, Blob>;

inline bool is_null(const Value& value) { return std::holds_alternative<Null>(value); }

using detail::Overloaded;

enum class ColumnType {
  boolean,
  int16,
  int32,
  int64,
  float32,
  real,
  text,
  json,
  uuid,
  date,
  time,
  datetime,
  binary,
  int32_list,
  int64_list,
  real_list,
  text_list,
};

inline bool is_integer(ColumnType type) { return type <= ColumnType::int64; }
inline bool is_number(ColumnType type) { return type <= ColumnType::real; }
inline bool is_list(ColumnType type) { return type >= ColumnType::int32_list; }

struct Column {
  std::string name;
  ColumnType type = ColumnType::text;
  int width = 0;  ///< The width and precision that the source declared, or else zero.
  int precision = 0;
  std::string native_type{};  ///< The PostgreSQL type of a column that was read from PostGIS.
  /// The values are copied from an input, and not composed by Acetate.
  bool is_copied = false;
};

/// Keeps many small strings at fixed addresses.
class TextPool {
 public:
  std::string_view keep(std::string_view text);

  /// Returns the same value, with any text or bytes copied into this pool.
  Value keep(const Value& value);

 private:
  std::vector<std::vector<char>> blocks_;
};

/// Rows of `width` attribute values each, stored row by row, with a pool for their text.
struct AttributeRows {
  std::size_t width = 0;
  std::vector<Value> values{};
  TextPool text{};

  [[nodiscard]] std::span<const Value> row(std::size_t number) const {
    return std::span(values).subspan(number * width, width);
  }
};

/// The shortest text that reads back as the same value. Bytes become hexadecimal.
std::string to_text(const Value& value);

}  // namespace acetate::io
