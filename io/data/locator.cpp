#include "acetate/io/data/locator.hpp"

#include <regex>

namespace acetate::io {

Locator Locator::parse(const std::string& text) {
  constexpr std::string_view marker = "|layername=";
  const std::size_t at = text.rfind(marker);
  if (at == std::string::npos) return {text, ""};
  return {text.substr(0, at), text.substr(at + marker.size())};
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
