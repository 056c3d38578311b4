#pragma once

// Between our columns and values, and OGR's fields.

#include "acetate/io/gdal/scope.hpp"
#include "acetate/io/model/value.hpp"

namespace acetate::io {

Column column_of(const OGRFieldDefn& field);
void define_field(OGRFieldDefn& field, const Column& column);

Value get_value(const OGRFeature& feature, int field, ColumnType type, TextPool& pool);
void set_value(OGRFeature& feature, int field, const Value& value);

}  // namespace acetate::io
