#pragma once

// Converts between Acetate's values and PostgreSQL's types, in COPY's text format.

#include "acetate/io/model/value.hpp"

namespace acetate::io {

/// Returns the nearest column type for a PostgreSQL base type, given by its short name such as
/// "int4". Types without a counterpart become text.
ColumnType type_from_postgres(std::string_view name);
std::string postgres_type(const Column& column);

/// An SQL expression that gives a column in the form that `parse_field` expects.
std::string selection(const std::string& quoted_name, ColumnType type);

/// Parses one field of a COPY line. The value's text or bytes are kept in `scratch`.
Value parse_field(std::string_view field, ColumnType type, std::string& scratch);

void append_field(std::string& line, const Value& value, ColumnType type);
void append_hex(std::string& line, std::string_view bytes);

}  // namespace acetate::io
