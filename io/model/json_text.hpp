#pragma once

#include "acetate/io/model/value.hpp"

namespace acetate::io {

/// Appends the text as a JSON string, in quotes.
void append_json_string(std::string& out, std::string_view text);

/// Appends a value of a column of this type. JSON has no infinity or NaN, which become null.
void append_json_value(std::string& out, const Value& value, ColumnType type);

}  // namespace acetate::io
