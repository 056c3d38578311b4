#include "acetate/io/text/encoding.hpp"

#include <iconv.h>

#include <algorithm>
#include <array>
#include <map>
#include <regex>

#include "acetate/io/text/text.hpp"

namespace acetate::io {
namespace {

bool is_high(char c) { return static_cast<unsigned char>(c) >= 0x80; }

/// The size in bytes of the non-ASCII UTF-8 character at the start of `text`, or zero if that
/// character is malformed.
std::size_t character_size(std::string_view text) {
  const auto byte = [&](std::size_t i) { return static_cast<unsigned char>(text[i]); };
  const std::size_t size = byte(0) < 0xC2 || byte(0) > 0xF4 ? 0
                           : byte(0) < 0xE0                 ? 2
                           : byte(0) < 0xF0                 ? 3
                                                            : 4;
  if (size == 0 || size > text.size()) return 0;
  const unsigned least = byte(0) == 0xE0 ? 0xA0 : byte(0) == 0xF0 ? 0x90 : 0x80;
  const unsigned most = byte(0) == 0xED ? 0x9F : byte(0) == 0xF4 ? 0x8F : 0xBF;
  if (byte(1) < least || byte(1) > most) return 0;
  return std::ranges::all_of(text.substr(2, size - 2), [](char c) { return (c & 0xC0) == 0x80; })
             ? size
             : 0;
}

/// Counts the well-formed UTF-8 characters beyond ASCII, and the malformed bytes.
std::pair<std::size_t, std::size_t> count_characters(std::string_view text) {
  std::pair<std::size_t, std::size_t> counts;
  for (std::size_t at = 0; at < text.size();) {
    const std::size_t size = is_high(text[at]) ? character_size(text.substr(at)) : 1;
    if (size != 1) ++(size > 0 ? counts.first : counts.second);
    at += std::max<std::size_t>(size, 1);
  }
  return counts;
}

/// Returns the name under which iconv knows an encoding.
std::string standard_name(std::string_view spelling) {
  static const std::map<std::string, std::string> aliases = {
      {"UTF8", "UTF-8"},          {"CP65001", "UTF-8"},     {"UTF8BOM", "UTF-8"},
      {"UTF8SIG", "UTF-8"},       {"LATIN1", windows_1252}, {"ISO-8859-1", windows_1252},
      {"CP28591", windows_1252},  {"ASCII", windows_1252},  {"USASCII", windows_1252},
      {"SJIS", "CP932"},          {"SHIFTJIS", "CP932"},    {"GB2312", "GB18030"},
      {"GBK", "GB18030"},         {"CP936", "GB18030"},     {"CP54936", "GB18030"},
      {"EUCKR", "CP949"},         {"CP20866", "KOI8-R"},    {"CP21866", "KOI8-U"},
      {"CP28605", "ISO-8859-15"}, {"CP10000", "MACINTOSH"}};
  if (spelling.starts_with("\xEF\xBB\xBF")) spelling.remove_prefix(3);
  std::string name = upper_case(spelling);
  std::erase_if(name, [](char c) { return std::isalnum(static_cast<unsigned char>(c)) == 0; });
  std::smatch match;
  if (std::regex_match(name, match,
                       std::regex("(?:ISO(?:IEC)?)?8859(\\d\\d?)|(?:CP|WINDOWS)?2859([2-9])"))) {
    name = "ISO-8859-" + match.str(1) + match.str(2);
  } else if (std::regex_match(
                 name, match,
                 std::regex("(?:ANSI|OEM|WINDOWS|WIN|MS|CP|CODEPAGE|IBM|DOS)*(\\d+)"))) {
    name = "CP" + match.str(1);
  }
  const auto alias = aliases.find(name);
  return alias != aliases.end() ? alias->second : name;
}

}  // namespace

bool is_ascii(std::string_view bytes) {
  char all = 0;
  for (const char c : bytes) all = static_cast<char>(all | c);
  return !is_high(all);
}

bool is_utf8(std::string_view bytes) { return count_characters(bytes).second == 0; }

bool is_mostly_utf8(std::string_view bytes) {
  const auto [good, bad] = count_characters(bytes);
  return bad * 4 <= good;
}

std::optional<Decoder> Decoder::named(std::string_view spelling) {
  for (const std::string& name : {standard_name(spelling), std::string(trimmed(spelling))}) {
    iconv_t converter = iconv_open("UTF-8", name.c_str());
    if (reinterpret_cast<std::intptr_t>(converter) == -1) continue;
    Decoder decoder;
    decoder.name_ = name;
    decoder.converter_.reset(converter, iconv_close);
    if (!name.empty()) return decoder;
  }
  return std::nullopt;
}

std::string Decoder::decode(std::string_view bytes, bool& is_damaged) const {
  std::string text;
  std::array<char, 4096> buffer;
  char* in = const_cast<char*>(bytes.data());
  for (std::size_t left = bytes.size(), last = 1; last > 0;) {
    char* out = buffer.data();
    std::size_t room = buffer.size();
    last = left;  // A last call without input flushes any character that iconv held back.
    const bool stopped =
        iconv(converter_.get(), left > 0 ? &in : nullptr, &left, &out, &room) == SIZE_MAX &&
        errno != E2BIG;
    text.append(buffer.data(), out);
    if (!stopped || left == 0) continue;
    // Windows-1252 leaves five bytes undefined. They are read as Latin-1's control characters.
    is_damaged |= name_ != windows_1252;
    text += name_ == windows_1252 ? std::string{'\xC2', *in} : "\xEF\xBF\xBD";
    ++in;
    --left;
  }
  return text;
}

std::optional<ByteOrderMark> detect_byte_order_mark(std::string_view start) {
  using namespace std::string_view_literals;
  for (const auto& [mark, encoding] : {std::pair("\xEF\xBB\xBF"sv, "UTF-8"),
                                       {"\xFF\xFE\0\0"sv, "UTF-32LE"},
                                       {"\0\0\xFE\xFF"sv, "UTF-32BE"},
                                       {"\xFF\xFE"sv, "UTF-16LE"},
                                       {"\xFE\xFF"sv, "UTF-16BE"}}) {
    if (start.starts_with(mark)) return ByteOrderMark{encoding, mark.size()};
  }
  // In UTF-16, half the bytes of ASCII letters are zero. A few zero bytes are only damage.
  start = start.substr(0, 64);
  if (4 * std::ranges::count(start, '\0') <= std::ssize(start)) return std::nullopt;
  return ByteOrderMark{start.find('\0') % 2 == 0 ? "UTF-16BE" : "UTF-16LE", 0};
}

std::string guess_notice(std::string_view decoded) {
  const auto is_gap = [](char c) {
    return !is_high(c) && std::isalpha(static_cast<unsigned char>(c)) == 0;
  };
  auto first = std::ranges::find_if(decoded, is_high);
  while (first != decoded.begin() && !is_gap(first[-1])) --first;
  return fmt::format(
      "its text is not UTF-8 and was read as Windows-1252 (Latin-1), giving '{}'; if that is "
      "wrong, name the encoding with --encoding",
      utf8_prefix({first, std::find_if(first, decoded.end(), is_gap)}, 40));
}

}  // namespace acetate::io
