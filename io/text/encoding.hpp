#pragma once

// Detects the character encodings of files, and converts their text to UTF-8.

#include <memory>
#include <optional>
#include <string>

namespace acetate::io {

bool is_ascii(std::string_view bytes);
bool is_utf8(std::string_view bytes);

/// Whether bytes are UTF-8 but for a few characters that were cut off, as by the end of a field.
bool is_mostly_utf8(std::string_view bytes);

/// The encoding that is assumed for text that declares none and is not UTF-8. It includes Latin-1.
inline constexpr const char* windows_1252 = "CP1252";

/// Converts text from one encoding to UTF-8, with iconv.
class Decoder {
 public:
  /// Returns the decoder for an encoding as .cpg files and people spell it: "UTF8", "ANSI 1251",
  /// "88595", "cp-932". Returns nothing for an unknown encoding.
  static std::optional<Decoder> named(std::string_view spelling);

  [[nodiscard]] const std::string& name() const { return name_; }

  /// Bytes that have no meaning become U+FFFD, and set `is_damaged`.
  std::string decode(std::string_view bytes, bool& is_damaged) const;

 private:
  std::string name_;
  std::shared_ptr<void> converter_;
};

/// The encoding that a file's first bytes reveal. `mark_size` is zero if there is no mark, and
/// UTF-16 was recognised by its zero bytes.
struct ByteOrderMark {
  const char* encoding;
  std::size_t mark_size;
};

std::optional<ByteOrderMark> detect_byte_order_mark(std::string_view start);

/// The notice that Windows-1252 was guessed. It quotes the first word that is not ASCII, so that
/// the user can judge the guess.
std::string guess_notice(std::string_view decoded);

}  // namespace acetate::io
