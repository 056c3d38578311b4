#pragma once

// Between our values and PostgreSQL's types, in COPY's text format.

#include "acetate/io/model/value.hpp"

namespace acetate::io {

/// The nearest of ours to one of PostgreSQL's base types, by its short name such as "int4". Text
/// for any that we have no other place for.
ColumnType type_from_postgres(std::string_view name);
std::string postgres_type(const Column& column);

/// An SQL expression that gives a column in the form that `parse_field` expects.
std::string selection(const std::string& quoted_name, ColumnType type);

/// The value's text or bytes are kept in `scratch`.
Value parse_field(std::string_view field, ColumnType type, std::string& scratch);

void append_field(std::string& line, const Value& value, ColumnType type);
void append_hex(std::string& line, std::string_view bytes);

}  // namespace acetate::io
