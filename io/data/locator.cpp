#include "acetate/io/data/locator.hpp"

#include <regex>

#include "acetate/io/data/text.hpp"

namespace acetate::io {

Locator Locator::parse(const std::string& text) {
  for (const std::string_view marker : {"|layername=", "|query="}) {
    const std::size_t at = text.find(marker);
    if (at != std::string::npos) return {text.substr(0, at), text.substr(at + marker.size())};
  }
  return {text, ""};
}

bool Locator::is_postgis() const {
  const std::string lower = lower_case(path);
  return lower.starts_with("postgresql://") || lower.starts_with("postgres://") ||
         lower.starts_with("pg:");
}

std::string Locator::without_secrets(const std::string& text) {
  if (text.find_first_of("=@") == std::string::npos) return text;
  static const std::regex in_url(R"((://[^/:@\s]*|^OCI:[^/@]*)[:/][^/\s]*@)");
  static const std::regex in_setting(
      R"(\b((?:ssl)?password|pwd|token|access_token|api_?key|sig|signature)\s*=\s*)"
      R"(('(?:[^'\\]|\\.)*'|"[^"]*"|(?:[^\s&\\]|\\.)*))",
      std::regex::icase);
  return std::regex_replace(std::regex_replace(text, in_url, "$1:***@"), in_setting, "$1=***");
}

}  // namespace acetate::io
