#pragma once

#include <fmt/core.h>

#include <span>
#include <string>
#include <string_view>

#include "acetate/engine/error.hpp"

namespace acetate::io {

/// Throws an `Error` with a formatted message.
template <class... Args>
[[noreturn]] void fail(ErrorCode code, fmt::format_string<Args...> format, Args&&... args) {
  throw Error(code, fmt::format(format, std::forward<Args>(args)...));
}

/// Both change only ASCII letters, which is how SQLite and dBASE compare names.
std::string lower_case(std::string_view text);
std::string upper_case(std::string_view text);

/// Returns the text without white space at either end.
std::string_view trimmed(std::string_view text);

/// Returns a count with its noun, such as "1 feature" or "12,345 features".
std::string counted(std::size_t count, std::string_view noun);

/// Joins items as "a, b, c". Items beyond the first `most` are replaced by "...".
std::string listed(std::span<const std::string> items, std::size_t most = SIZE_MAX);

/// Quotes text as an SQL identifier or a CSV field, doubling any double quotes within it.
std::string double_quoted(std::string_view text);

/// Quotes text as a string of SQLite.
std::string single_quoted(std::string_view text);

/// Whether a spreadsheet would take a cell of a CSV file for a formula.
bool looks_like_formula(std::string_view text);

/// `escape_formula` puts an apostrophe before text that looks like a formula, so that a spreadsheet
/// will not run it. `unescape_formula` removes that apostrophe.
std::string escape_formula(std::string_view text);
std::string unescape_formula(std::string_view text);

/// Returns the longest prefix of at most `bytes` bytes that does not cut a character.
std::string_view utf8_prefix(std::string_view text, std::size_t bytes);

/// Blanks the passwords and access tokens of any URLs and connection strings in `text`.
std::string without_secrets(const std::string& text);

/// Whether `word` is in the space-separated list `words`.
bool has_word(std::string_view words, std::string_view word);

/// Returns " (did you mean 'NAME'?)" for the name in `known` that is nearest to `typed`, or an
/// empty string if no name is close.
std::string did_you_mean(std::string_view typed, std::span<const std::string> known);

}  // namespace acetate::io
