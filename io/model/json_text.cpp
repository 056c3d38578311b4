#include "acetate/io/model/json_text.hpp"

#include <cmath>
#include <nlohmann/json.hpp>

#include "acetate/io/text/text.hpp"

namespace acetate::io {

void append_json_string(std::string& out, std::string_view text) {
  out += '"';
  for (const char c : text) {
    if (c == '"' || c == '\\') out += '\\';
    if (static_cast<unsigned char>(c) < 0x20) {
      out += fmt::format("\\u{:04x}", static_cast<int>(c));
    } else {
      out += c;
    }
  }
  out += '"';
}

void append_json_value(std::string& out, const Value& value, ColumnType type) {
  const auto* real = std::get_if<double>(&value);
  const auto* integer = std::get_if<std::int64_t>(&value);
  const std::string text = to_text(value);
  if (is_null(value) || (real != nullptr && !std::isfinite(*real))) {
    out += "null";
  } else if (integer != nullptr && type == ColumnType::boolean) {
    out += *integer != 0 ? "true" : "false";
  } else if (real != nullptr && text.find_first_of(".e") == std::string::npos) {
    out += text + ".0";  // Readers tell a column's type from its values.
  } else if (real != nullptr || integer != nullptr || is_list(type) ||
             (type == ColumnType::json && nlohmann::json::accept(text))) {
    out += text;
  } else {
    append_json_string(out, text);
  }
}

}  // namespace acetate::io
