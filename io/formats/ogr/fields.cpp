#include "acetate/io/formats/ogr/fields.hpp"

#include <ogr_feature.h>
#include <algorithm>
#include <array>
#include "acetate/io/text/text.hpp"

namespace acetate::io {

namespace {

struct OgrType {
  OGRFieldType type;
  OGRFieldSubType subtype = OFSTNone;

  bool operator==(const OgrType&) const = default;
};

/// In the order of `ColumnType`.
constexpr std::array<OgrType, 17> ogr_types = {{
    {OFTInteger, OFSTBoolean},
    {OFTInteger, OFSTInt16},
    {OFTInteger},
    {OFTInteger64},
    {OFTReal, OFSTFloat32},
    {OFTReal},
    {OFTString},
    {OFTString, OFSTJSON},
    {OFTString, OFSTUUID},
    {OFTDate},
    {OFTTime},
    {OFTDateTime},
    {OFTBinary},
    {OFTIntegerList},
    {OFTInteger64List},
    {OFTRealList},
    {OFTStringList},
}};

/// OGR counts quarters of an hour from 100, and gives 0 or 1 where the zone is not known.
std::string time_zone(int flag) {
  if (flag <= 1) return "";
  if (flag == 100) return "Z";
  const int minutes = std::abs(flag - 100) * 15;
  return fmt::format("{}{:02}:{:02}", flag > 100 ? '+' : '-', minutes / 60, minutes % 60);
}

std::string iso_text(const OGRField& field, ColumnType type) {
  const auto& at = field.Date;
  std::string date = fmt::format("{:04}-{:02}-{:02}", at.Year, at.Month, at.Day);
  if (type == ColumnType::date) return date;
  std::string time = fmt::format("{:02}:{:02}:{:06.3f}", at.Hour, at.Minute, at.Second);
  if (type == ColumnType::datetime) return date + "T" + time + time_zone(at.TZFlag);
  if (time.ends_with(".000")) time.resize(time.size() - 4);
  return time;
}

}  // namespace

Column column_of(const OGRFieldDefn& field) {
  const auto* found = std::ranges::find(ogr_types, OgrType{field.GetType(), field.GetSubType()});
  if (found == ogr_types.end()) found = std::ranges::find(ogr_types, OgrType{field.GetType()});
  const auto type = found == ogr_types.end() ? ColumnType::text
                                             : static_cast<ColumnType>(found - ogr_types.begin());
  return {field.GetNameRef(), type, field.GetWidth(), field.GetPrecision()};
}

void define_field(OGRFieldDefn& field, const Column& column) {
  const OgrType& ogr = ogr_types.at(static_cast<std::size_t>(column.type));
  field.SetName(column.name.c_str());
  field.SetType(ogr.type);
  field.SetSubType(ogr.subtype);
  field.SetWidth(column.width);
  field.SetPrecision(column.precision);
}

Value get_value(const OGRFeature& feature, int field, ColumnType type, TextPool& pool) {
  if (!feature.IsFieldSetAndNotNull(field)) return Null();
  const OGRField& raw = *feature.GetRawFieldRef(field);
  if (type == ColumnType::int64) return std::int64_t{raw.Integer64};
  if (is_integer(type)) return std::int64_t{raw.Integer};
  if (is_number(type)) return raw.Real;
  if (type == ColumnType::binary) {
    return Blob{pool.keep(std::string_view(reinterpret_cast<const char*>(raw.Binary.paData),
                                           static_cast<std::size_t>(raw.Binary.nCount)))};
  }
  if (type == ColumnType::date || type == ColumnType::time || type == ColumnType::datetime) {
    return pool.keep(std::string_view(iso_text(raw, type)));
  }
  if (is_list(type)) {
    const std::unique_ptr<char, void (*)(void*)> json(feature.GetFieldAsSerializedJSon(field),
                                                      VSIFree);
    return pool.keep(std::string_view(json ? json.get() : "[]"));
  }
  return pool.keep(std::string_view(feature.GetFieldAsString(field)));
}

void set_value(OGRFeature& feature, int field, const Value& value) {
  const auto set_text = [&] { feature.SetField(field, to_text(value).c_str()); };
  std::visit(Overloaded{[&](Null) { feature.SetFieldNull(field); },
                        [&](std::int64_t number) { feature.SetField(field, GIntBig{number}); },
                        [&](double number) { feature.SetField(field, number); },
                        [&](std::string_view) { set_text(); },
                        [&](Blob blob) {
                          if (feature.GetFieldDefnRef(field)->GetType() != OFTBinary) {
                            return set_text();
                          }
                          feature.SetField(field, static_cast<int>(blob.bytes.size()),
                                           static_cast<const void*>(blob.bytes.data()));
                        }},
             value);
}

}  // namespace acetate::io
