#pragma once

#include <fmt/core.h>

#include <span>
#include <string>
#include <string_view>

#include "acetate/engine/error.hpp"

namespace acetate::io {

template <class... Args>
[[noreturn]] void fail(ErrorCode code, fmt::format_string<Args...> format, Args&&... args) {
  throw Error(code, fmt::format(format, std::forward<Args>(args)...));
}

/// ASCII letters only, which is how SQLite and dBASE compare names.
std::string lower_case(std::string_view text);
std::string upper_case(std::string_view text);

/// Without spaces at either end.
std::string_view trimmed(std::string_view text);

/// "1 feature", "12,345 features".
std::string counted(std::size_t count, std::string_view noun);

/// "a, b, c", or only the first `most` and "...".
std::string listed(std::span<const std::string> items, std::size_t most = SIZE_MAX);

/// In double quotes, with those within it doubled: an SQL identifier, or a CSV field.
std::string double_quoted(std::string_view text);

/// Whether a spreadsheet would take a cell of a CSV file for a formula.
bool looks_like_formula(std::string_view text);

/// With the apostrophe that makes it text if it does, and without that again.
std::string escape_formula(std::string_view text);
std::string unescape_formula(std::string_view text);

/// At most `bytes` long, and not cut within a character.
std::string_view utf8_prefix(std::string_view text, std::size_t bytes);

/// Blanks the passwords and access tokens of any URLs and connection strings in `text`.
std::string without_secrets(const std::string& text);

/// Whether `word` is one of `words`, which have spaces between them.
bool has_word(std::string_view words, std::string_view word);

/// " (did you mean 'NAME'?)" for the one of `known` that `typed` most looks like a slip for. Empty
/// if none is close.
std::string did_you_mean(std::string_view typed, std::span<const std::string> known);

}  // namespace acetate::io
