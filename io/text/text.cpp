#include "acetate/io/text/text.hpp"

#include <algorithm>
#include <regex>
#include <vector>

namespace acetate::io {

namespace {

std::string with_letters_moved(std::string_view text, char from, char to) {
  std::string moved(text);
  for (char& c : moved) {
    if (from <= c && c < from + 26) c = static_cast<char>(c - from + to);
  }
  return moved;
}

/// The fewest insertions, deletions, substitutions and swaps of neighbours that turn `a` into `b`.
/// This is the optimal string alignment distance, by dynamic programming in O(|a| |b|) time.
std::size_t edit_distance(const std::string& a, const std::string& b) {
  std::vector cost(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
  for (std::size_t i = 0; i <= a.size(); ++i) {
    for (std::size_t j = 0; j <= b.size(); ++j) {
      cost[i][j] = i == 0 || j == 0
                       ? i + j
                       : std::min({cost[i - 1][j] + 1, cost[i][j - 1] + 1,
                                   cost[i - 1][j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
        cost[i][j] = std::min(cost[i][j], cost[i - 2][j - 2] + 1);
    }
  }
  return cost[a.size()][b.size()];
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

namespace {

std::string quoted_with(char mark, std::string_view text) {
  std::string quoted(1, mark);
  for (const char c : text) quoted.append(c == mark ? 2 : 1, c);
  return quoted + mark;
}

}  // namespace

std::string double_quoted(std::string_view text) { return quoted_with('"', text); }
std::string single_quoted(std::string_view text) { return quoted_with('\'', text); }

bool looks_like_formula(std::string_view text) {
  if (text.find_first_of("\t\r") == 0) return true;
  text = trimmed(text);
  const bool is_number = text.find_first_not_of("0123456789.,", 1) == std::string_view::npos;
  return text.find_first_of("=@") == 0 || (text.find_first_of("+-") == 0 && !is_number);
}

std::string escape_formula(std::string_view text) {
  return (looks_like_formula(text) ? "'" : "") + std::string(text);
}

std::string unescape_formula(std::string_view text) {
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

std::string did_you_mean(std::string_view typed, std::span<const std::string> known) {
  const auto distance = [wanted = lower_case(typed)](const std::string& name) {
    const bool is_cut_short = wanted.size() > 3 && lower_case(name).starts_with(wanted);
    return is_cut_short ? 1 : edit_distance(wanted, lower_case(name));
  };
  const auto nearest = std::ranges::min_element(known, {}, distance);
  if (nearest == known.end() || distance(*nearest) > (typed.size() + 1) / 3) return {};
  return fmt::format(" (did you mean '{}'?)", *nearest);
}

}  // namespace acetate::io
