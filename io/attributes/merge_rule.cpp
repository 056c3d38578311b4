#include "acetate/io/attributes/merge_rule.hpp"

#include <cmath>
#include <map>

#include "acetate/engine/overlay/merge.hpp"
#include "acetate/io/model/json_text.hpp"
#include "acetate/io/model/names.hpp"
#include "acetate/io/text/syntax.hpp"
#include "acetate/io/text/text.hpp"

namespace acetate::io {
namespace {

/// Returns a number as a long double, which holds every 64-bit integer and every double exactly.
std::optional<long double> wide_number_in(const Value& value) {
  if (const auto* integer = std::get_if<std::int64_t>(&value)) return *integer;
  if (const auto* real = std::get_if<double>(&value); real != nullptr && !std::isnan(*real))
    return *real;
  return std::nullopt;
}

/// A value with the `<` that the engine's merge functors need.
struct Ordered {
  Value value;

  bool operator<(const Ordered& other) const { return compare_values(value, other.value) < 0; }
};

std::string json_list(std::span<const Ordered> values, ColumnType type) {
  std::string text = "[";
  for (const Ordered& item : values) {
    append_json_value(text, item.value, type);
    text += ',';
  }
  text.back() = ']';
  return text;
}

}  // namespace

std::optional<double> number_in(const Value& value) {
  const auto number = wide_number_in(value);
  return number ? std::optional(static_cast<double>(*number)) : std::nullopt;
}

std::weak_ordering compare_values(const Value& a, const Value& b) {
  const auto x = wide_number_in(a);
  const auto y = wide_number_in(b);
  if (x && y)
    return *x < *y   ? std::weak_ordering::less
           : *y < *x ? std::weak_ordering::greater
                     : std::weak_ordering::equivalent;
  // A NaN counts as NULL.
  const auto rank = [](const Value& v, bool is_number) {
    return is_number ? 1 : v.index() > 2 ? v.index() : 0;
  };
  if (const auto order = rank(a, x.has_value()) <=> rank(b, y.has_value()); order != 0)
    return order;
  if (const auto* text = std::get_if<std::string_view>(&a))
    return *text <=> std::get<std::string_view>(b);
  if (const auto* blob = std::get_if<Blob>(&a)) return *blob <=> std::get<Blob>(b);
  return std::weak_ordering::equivalent;
}

MergeRule::MergeRule(std::string_view text, std::span<const Column> columns,
                     std::string_view option, std::string_view owner)
    : option_(option) {
  static const std::map<std::string, Kind> kinds = {
      {"first", Kind::first}, {"last", Kind::last}, {"sum", Kind::sum},  {"min", Kind::min},
      {"max", Kind::max},     {"mean", Kind::mean}, {"list", Kind::list}};
  const auto parts = split_once(text, ':');
  if (parts && lower_case(trimmed(parts->first)) == "priority") {
    const std::string_view name = trimmed(parts->second);
    kind_ = name.starts_with('-') ? Kind::lowest : Kind::highest;
    priority_ = require_column(columns, unquoted(name.substr(kind_ == Kind::lowest ? 1 : 0)),
                               option, owner);
  } else if (const auto found = kinds.find(lower_case(trimmed(text))); found != kinds.end()) {
    kind_ = found->second;
  } else {
    fail(ErrorCode::usage,
         "{}: '{}' is not a rule; use sum, min, max, mean, first, last, list or priority:COLUMN",
         option, text);
  }
}

std::size_t MergeRule::pick(Rows rows) const {
  if (kind_ == Kind::first || kind_ == Kind::last)
    return kind_ == Kind::first ? 0 : rows.size() - 1;
  std::size_t best = 0;
  for (std::size_t i = 1; i < rows.size(); ++i) {
    const Value& ours = rows[i][priority_];
    const Value& theirs = rows[best][priority_];
    const auto order = compare_values(ours, theirs);
    if (!is_null(ours) && (is_null(theirs) || (kind_ == Kind::highest ? order > 0 : order < 0)))
      best = i;
  }
  return best;
}

Column MergeRule::result_of(Column column) const {
  if (kind_ == Kind::list) return {column.name, ColumnType::json};
  if (kind_ != Kind::sum && kind_ != Kind::mean) return column;
  if (!is_number(column.type)) {
    fail(ErrorCode::usage, "{}: column '{}' does not hold numbers; choose another rule", option_,
         column.name);
  }
  return {column.name,
          kind_ == Kind::sum && is_integer(column.type) ? ColumnType::int64 : ColumnType::real};
}

Value MergeRule::apply(Rows rows, std::size_t column, ColumnType type, TextPool& pool) const {
  if (rows.empty()) return Null();
  if (picks_row()) return rows[pick(rows)][column];
  const auto ordered = [&](std::span<const Value> row) {
    return is_null(row[column]) ? std::nullopt : std::optional(Ordered{row[column]});
  };
  if (kind_ == Kind::min) return merge::min.of(ordered)(rows).value_or(Ordered()).value;
  if (kind_ == Kind::max) return merge::max.of(ordered)(rows).value_or(Ordered()).value;
  if (kind_ == Kind::list) {
    const auto values = merge::list.of(ordered)(rows);
    return values ? Value(pool.keep(std::string_view(json_list(*values, type)))) : Value();
  }
  const auto number = [&](std::span<const Value> row) { return wide_number_in(row[column]); };
  const auto result =
      kind_ == Kind::sum ? merge::sum.of(number)(rows) : merge::mean.of(number)(rows);
  if (!result) return Null();
  if (kind_ == Kind::mean || !is_integer(type)) return static_cast<double>(*result);
  if (*result < -0x1p63L || *result >= 0x1p63L) {
    fail(ErrorCode::input, "{}: a sum exceeds 64 bits; make the column real", option_);
  }
  return static_cast<std::int64_t>(*result);
}

}  // namespace acetate::io
