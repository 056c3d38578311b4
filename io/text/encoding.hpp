#pragma once

// Text as files have it, into UTF-8.

#include <memory>
#include <optional>
#include <string>

namespace acetate::io {

bool is_ascii(std::string_view bytes);
bool is_utf8(std::string_view bytes);

/// Whether bytes are UTF-8 but for a few characters that were cut off, as by the end of a field.
bool is_mostly_utf8(std::string_view bytes);

/// What is assumed of text that says nothing and is not UTF-8. It includes Latin-1.
inline constexpr const char* windows_1252 = "CP1252";

class Decoder {
 public:
  /// Knows the ways in which .cpg files and people spell encodings: "UTF8", "ANSI 1251", "88595",
  /// "cp-932". Gives nothing for one that is not known.
  static std::optional<Decoder> named(std::string_view spelling);

  [[nodiscard]] const std::string& name() const { return name_; }

  /// Bytes that have no meaning become U+FFFD, and set `is_damaged`.
  std::string decode(std::string_view bytes, bool& is_damaged) const;

 private:
  std::string name_;
  std::shared_ptr<void> converter_;
};

/// What a byte-order mark, or the zero bytes of UTF-16, say that a text file is in.
struct ByteOrderMark {
  const char* encoding;
  std::size_t mark_size;
};

std::optional<ByteOrderMark> detect_byte_order_mark(std::string_view start);

/// "its text ... such as 'Zürich'; if that is wrong, ...", with the first word that is not ASCII.
std::string guess_notice(std::string_view decoded);

}  // namespace acetate::io
