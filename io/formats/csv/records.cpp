#include "acetate/io/formats/csv/records.hpp"

#include <algorithm>
#include <charconv>

#include "acetate/io/text/text.hpp"

namespace acetate::io {

bool CsvRecords::next() {
  // An old DOS file ends with Ctrl-Z.
  while (!rest_.empty() && rest_ != "\x1A") {
    read_record();
    if (std::ranges::any_of(fields_, [](const Field& f) { return !trimmed(f.text).empty(); }))
      return true;
  }
  return false;
}

void CsvRecords::read_record() {
  line_ = next_line_++;
  fields_.assign(1, read_field());
  while (rest_.starts_with(delimiter_)) {
    rest_.remove_prefix(1);
    fields_.push_back(read_field());
  }
  is_unfinished_ = rest_.empty();
  rest_.remove_prefix(std::min<std::size_t>(rest_.size(), rest_.starts_with("\r\n") ? 2 : 1));
}

CsvRecords::Field CsvRecords::read_field() {
  Field field;
  if (const std::size_t start = rest_.find_first_not_of(' ');
      start < rest_.size() && rest_[start] == '"') {
    field.is_quoted = true;
    for (rest_.remove_prefix(start); rest_.starts_with('"');) {
      const std::size_t end = rest_.find('"', 1);
      has_open_quote_ = end == std::string_view::npos;
      field.text += rest_.substr(1, end - 1);
      rest_.remove_prefix(has_open_quote_ ? rest_.size() : end + 1);
      if (rest_.starts_with('"')) field.text += '"';
    }
    next_line_ += static_cast<std::size_t>(std::ranges::count(field.text, '\n'));
  }
  const auto end = std::ranges::find_if(
      rest_, [&](char c) { return c == delimiter_ || c == '\n' || c == '\r'; });
  field.text += trimmed({rest_.begin(), end});
  rest_ = {end, rest_.end()};
  return field;
}

std::optional<Value> parse_number(std::string_view text, char decimal_mark) {
  std::string number(trimmed(text));
  if (number.starts_with("\xE2\x88\x92")) number.replace(0, 3, "-");  // The typographer's minus.
  const std::string_view digits = std::string_view(number).substr(number.starts_with('-') ? 1 : 0);
  const auto is_digit = [](char c) { return '0' <= c && c <= '9'; };
  if (digits.empty() || (!is_digit(digits[0]) && digits[0] != decimal_mark)) return std::nullopt;
  if (digits.size() > 1 && digits[0] == '0' && is_digit(digits[1])) return std::nullopt;
  if (number.find(decimal_mark == '.' ? ',' : '.') != std::string::npos) return std::nullopt;
  std::ranges::replace(number, ',', '.');
  const auto parse = [&](auto value) -> std::optional<Value> {
    const auto [end, error] = std::from_chars(number.data(), number.data() + number.size(), value);
    return error == std::errc() && end == number.data() + number.size()
               ? std::optional<Value>(value)
               : std::nullopt;
  };
  return std::ranges::all_of(digits, is_digit) ? parse(std::int64_t{0}) : parse(0.0);
}

bool may_be_grouped(std::string_view number) {
  number = trimmed(number);
  if (number.starts_with('-')) number.remove_prefix(1);
  const std::size_t mark = number.find_first_of(".,");
  return mark <= 3 && mark > 0 && number[0] != '0' && number.size() == mark + 4;
}

}  // namespace acetate::io
