#include "acetate/io/text/text.hpp"

#include <regex>

namespace acetate::io {

namespace {

std::string with_letters_moved(std::string_view text, char from, char to) {
  std::string moved(text);
  for (char& c : moved) {
    if (from <= c && c < from + 26) c = static_cast<char>(c - from + to);
  }
  return moved;
}

}  // namespace

std::string lower_case(std::string_view text) { return with_letters_moved(text, 'A', 'a'); }
std::string upper_case(std::string_view text) { return with_letters_moved(text, 'a', 'A'); }

std::string_view trimmed(std::string_view text) {
  constexpr std::string_view spaces = " \t\r\n";
  text.remove_prefix(std::min(text.size(), text.find_first_not_of(spaces)));
  return text.substr(0, text.find_last_not_of(spaces) + 1);
}

std::string counted(std::size_t count, std::string_view noun) {
  std::string digits = std::to_string(count);
  for (std::size_t end = digits.size(); end > 3; end -= 3) digits.insert(end - 3, ",");
  return fmt::format("{} {}{}", digits, noun, count == 1 ? "" : "s");
}

std::string listed(std::span<const std::string> items, std::size_t most) {
  std::string list;
  for (std::size_t i = 0; i < items.size(); ++i) {
    if (i > 0) list += ", ";
    if (i == most) return list + "...";
    list += items[i];
  }
  return list;
}

std::string double_quoted(std::string_view text) {
  std::string quoted = "\"";
  for (const char c : text) quoted.append(c == '"' ? 2 : 1, c);
  return quoted + '"';
}

bool looks_like_formula(std::string_view text) {
  if (text.find_first_of("\t\r") == 0) return true;
  text = trimmed(text);
  const bool is_number = text.find_first_not_of("0123456789.,", 1) == std::string_view::npos;
  return text.find_first_of("=@") == 0 || (text.find_first_of("+-") == 0 && !is_number);
}

std::string guarded(std::string_view text) {
  return (looks_like_formula(text) ? "'" : "") + std::string(text);
}

std::string unguarded(std::string_view text) {
  return std::string(
      text.substr(text.starts_with('\'') && looks_like_formula(text.substr(1)) ? 1 : 0));
}

std::string_view utf8_prefix(std::string_view text, std::size_t bytes) {
  if (text.size() <= bytes) return text;
  while (bytes > 0 && (static_cast<unsigned char>(text[bytes]) & 0xC0U) == 0x80U) --bytes;
  return text.substr(0, bytes);
}

std::string without_secrets(const std::string& text) {
  if (text.find_first_of("=@") == std::string::npos) return text;
  static const std::regex in_url(R"((://[^/:@\s]*|^OCI:[^/@]*)[:/][^/\s]*@)");
  static const std::regex in_setting(
      R"(\b((?:ssl)?password|pwd|token|access_token|api_?key|sig|signature)\s*=\s*)"
      R"(('(?:[^'\\]|\\.)*'|"[^"]*"|(?:[^\s&\\]|\\.)*))",
      std::regex::icase);
  return std::regex_replace(std::regex_replace(text, in_url, "$1:***@"), in_setting, "$1=***");
}

bool has_word(std::string_view words, std::string_view word) {
  return !word.empty() &&
         fmt::format(" {} ", words).find(fmt::format(" {} ", word)) != std::string::npos;
}

}  // namespace acetate::io
