#include "acetate/io/model/names.hpp"

#include <sqlite3.h>

#include <algorithm>
#include <map>

#include "acetate/io/model/table.hpp"
#include "acetate/io/text/text.hpp"

namespace acetate::io {

std::vector<std::string> distinct_names(std::span<const WantedName> wanted,
                                        std::span<const std::string> reserved) {
  std::map<std::string, int> uses;
  for (const std::string& name : reserved) ++uses[lower_case(name)];
  for (const WantedName& column : wanted) ++uses[lower_case(column.name)];
  std::vector<std::string> names;
  for (const auto& [wish, input] : wanted) {
    std::string name = wish;
    if (name.empty() || uses[lower_case(name)] > 1) {
      do {
        name += fmt::format("_{}", input);
      } while (!uses.try_emplace(lower_case(name), 1).second);
    }
    names.push_back(name);
  }
  return names;
}

void rename_clashes(std::span<Column> columns, std::size_t input,
                    std::span<const std::string> reserved) {
  std::vector<WantedName> wanted;
  for (const Column& column : columns) wanted.push_back({column.name, input});
  const std::vector<std::string> names = distinct_names(wanted, reserved);
  for (std::size_t i = 0; i < names.size(); ++i) columns[i].name = names[i];
}

std::vector<Column> source_columns(std::size_t inputs, bool with_counts) {
  std::vector<Column> columns;
  for (std::size_t n = 1; n <= inputs; ++n)
    columns.push_back({fmt::format("fid_{}", n), ColumnType::int64});
  for (std::size_t n = 1; n <= inputs && with_counts; ++n) {
    columns.push_back({fmt::format("count_{}", n), ColumnType::int32});
  }
  return columns;
}

std::vector<std::string> reserved_names(std::size_t inputs, bool with_counts) {
  std::vector<std::string> names = {"face_id", std::string(geometry_column)};
  for (const Column& column : source_columns(inputs, with_counts)) names.push_back(column.name);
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
  for (const Column& column : columns) names.push_back(sql_identifier(column.name));
  fail(ErrorCode::usage, "{}: {} has no column '{}'{}; its columns are: {}", option, owner, name,
       did_you_mean(name, names), names.empty() ? "(none)" : listed(names));
}

std::string sql_identifier(std::string_view name) {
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
