#include "acetate/io/text/syntax.hpp"

#include "acetate/io/text/text.hpp"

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

}  // namespace acetate::io
