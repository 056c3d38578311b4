#include "acetate/io/formats/postgis/values.hpp"

#include <array>
#include <charconv>
#include <nlohmann/json.hpp>

#include "acetate/io/text/text.hpp"

namespace acetate::io {
namespace {

/// In the order of `ColumnType`.
constexpr std::array<std::string_view, 17> type_names = {
    "bool", "int2", "int4",        "int8",  "float4", "float8", "text",    "jsonb", "uuid",
    "date", "time", "timestamptz", "bytea", "_int4",  "_int8",  "_float8", "_text"};

constexpr std::string_view escaped = "\\\b\f\n\r\t\v";
constexpr std::string_view escapes = "\\bfnrtv";

std::string array_literal(const nlohmann::json& item) {
  if (item.is_null()) return "NULL";
  if (item.is_string()) {
    std::string quoted = "\"";
    for (const char c : item.get<std::string>())
      quoted.append(c == '"' || c == '\\' ? "\\" : "").push_back(c);
    return quoted + '"';
  }
  if (!item.is_array()) return item.dump();
  std::vector<std::string> items;
  for (const auto& inner : item) items.push_back(array_literal(inner));
  return "{" + listed(items) + "}";
}

char hex_value(char digit) {
  return static_cast<char>(digit <= '9' ? digit - '0' : digit - 'a' + 10);
}

}  // namespace

ColumnType type_from_postgres(std::string_view name) {
  using Alias = std::pair<std::string_view, std::string_view>;
  for (const auto& [alias, same] : {Alias{"json", "jsonb"},
                                    {"timestamp", "timestamptz"},
                                    {"numeric", "float8"},
                                    {"_int2", "_int4"},
                                    {"_float4", "_float8"},
                                    {"_varchar", "_text"}}) {
    if (name == alias) name = same;
  }
  const auto* found = std::ranges::find(type_names, name);
  return found == type_names.end() ? ColumnType::text
                                   : static_cast<ColumnType>(found - type_names.begin());
}

std::string postgres_type(const Column& column) {
  return "pg_catalog." + std::string(type_names.at(static_cast<std::size_t>(column.type)));
}

std::string selection(const std::string& quoted_name, ColumnType type) {
  if (type == ColumnType::boolean) return quoted_name + "::bool::int";
  if (is_list(type)) return "pg_catalog.to_json(" + quoted_name + ")";
  if (type == ColumnType::datetime)
    return "replace(pg_catalog.to_json(" + quoted_name + ") #>> '{}', '+00:00', 'Z')";
  return quoted_name;
}

Value parse_field(std::string_view field, ColumnType type, std::string& scratch) {
  if (field == "\\N") return Null();
  const auto number = [&](auto value) {
    std::from_chars(field.data(), field.data() + field.size(), value);
    return Value(value);
  };
  if (is_number(type)) return is_integer(type) ? number(std::int64_t{0}) : number(0.0);
  scratch.clear();
  if (type == ColumnType::binary) {
    for (std::size_t i = std::string_view("\\\\x").size(); i + 1 < field.size(); i += 2) {
      scratch += static_cast<char>(hex_value(field[i]) * 16 + hex_value(field[i + 1]));
    }
    return Blob{scratch};
  }
  for (std::size_t i = 0; i < field.size(); ++i) {
    scratch += field[i] == '\\' ? escaped.at(escapes.find(field.at(++i))) : field[i];
  }
  return std::string_view(scratch);
}

void append_hex(std::string& line, std::string_view bytes) {
  constexpr std::string_view digits = "0123456789abcdef";
  std::size_t at = line.size();
  line.resize(at + 2 * bytes.size());
  for (const char byte : bytes) {
    line[at++] = digits[static_cast<unsigned char>(byte) / 16];
    line[at++] = digits[static_cast<unsigned char>(byte) % 16];
  }
}

void append_field(std::string& line, const Value& value, ColumnType type) {
  if (is_null(value)) {
    line += "\\N";
  } else if (const auto* blob = std::get_if<Blob>(&value)) {
    append_hex(line += "\\\\x", blob->bytes);
  } else {
    for (const char c :
         is_list(type) ? array_literal(nlohmann::json::parse(to_text(value))) : to_text(value)) {
      const std::size_t special = escaped.find(c);
      special == std::string_view::npos ? line += c : (line += '\\') += escapes[special];
    }
  }
}

}  // namespace acetate::io
