#pragma once

// Converts between Acetate's columns and values and OGR's fields.

#include "acetate/io/gdal/handles.hpp"
#include "acetate/io/model/value.hpp"

namespace acetate::io {

Column column_of(OGRFieldDefnH field);

using FieldDefinition = Owned<OGRFieldDefnH, OGR_Fld_Destroy>;
FieldDefinition field_of(const Column& column);

Value get_value(OGRFeatureH feature, int field, ColumnType type, TextPool& pool);
void set_value(OGRFeatureH feature, int field, const Value& value);

}  // namespace acetate::io
