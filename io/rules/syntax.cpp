#include "acetate/io/rules/syntax.hpp"

#include <sqlite3.h>

#include <algorithm>

#include "acetate/io/data/text.hpp"

namespace acetate::io {

std::optional<std::pair<std::string, std::string>> split_once(std::string_view text,
                                                              char separator) {
  bool quoted = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    quoted ^= text[i] == '"';
    if (text[i] == separator && !quoted) {
      return std::pair(std::string(text.substr(0, i)), std::string(text.substr(i + 1)));
    }
  }
  return std::nullopt;
}

std::string unquoted(std::string_view text) {
  text = trimmed(text);
  if (text.size() < 2 || text.front() != '"' || text.back() != '"') return std::string(text);
  std::string name;
  for (std::size_t i = 1; i + 1 < text.size(); i += text[i] == '"' ? 2U : 1U) name += text[i];
  return name;
}

std::vector<std::string> split_names(std::string_view text) {
  std::vector<std::string> names;
  std::string rest(text);
  while (auto parts = split_once(rest, ',')) {
    names.push_back(unquoted(parts->first));
    rest = std::move(parts->second);
  }
  if (!trimmed(rest).empty()) names.push_back(unquoted(rest));
  return names;
}

std::optional<std::size_t> find_input(std::string_view name, std::size_t input_count) {
  const std::string wanted = lower_case(trimmed(name));
  for (std::size_t input = 0; input < input_count; ++input) {
    if (wanted == std::to_string(input + 1) ||
        (input < named_inputs && wanted == input_name(input))) {
      return input;
    }
  }
  return std::nullopt;
}

std::optional<std::size_t> find_column(std::span<const Column> columns, std::string_view name) {
  auto found = std::ranges::find(columns, name, &Column::name);
  if (found == columns.end()) {
    found = std::ranges::find(columns, lower_case(name),
                              [](const Column& c) { return lower_case(c.name); });
  }
  if (found == columns.end()) return std::nullopt;
  return static_cast<std::size_t>(found - columns.begin());
}

std::size_t require_column(std::span<const Column> columns, std::string_view name,
                           std::string_view option, std::string_view owner) {
  if (const auto found = find_column(columns, name)) return *found;
  std::vector<std::string> names;
  for (const Column& column : columns) names.push_back(spelled(column.name));
  fail(ErrorCode::usage, "{}: {} has no column '{}'; its columns are: {}", option, owner, name,
       names.empty() ? "(none)" : listed(names));
}

std::string spelled(std::string_view name) {
  const auto is_digit = [](unsigned char c) { return '0' <= c && c <= '9'; };
  const bool plain = !name.empty() && !is_digit(static_cast<unsigned char>(name[0])) &&
                     std::ranges::all_of(lower_case(name), [&](unsigned char c) {
                       return ('a' <= c && c <= 'z') || is_digit(c) || c == '_' || c > 127;
                     });
  return plain && sqlite3_keyword_check(name.data(), static_cast<int>(name.size())) == 0
             ? std::string(name)
             : double_quoted(name);
}

}  // namespace acetate::io
