#include "acetate/io/run/names.hpp"

#include <map>
#include <set>

#include "acetate/io/data/text.hpp"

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

}  // namespace acetate::io
