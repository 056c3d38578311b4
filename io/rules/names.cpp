#include "acetate/io/rules/names.hpp"

#include <map>

#include "acetate/io/data/text.hpp"
#include "acetate/io/write/table.hpp"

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

}  // namespace acetate::io
