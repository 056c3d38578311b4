#include "acetate/io/formats/ogr/fields.hpp"

#include <algorithm>
#include <array>
#include <cmath>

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

/// Converts OGR's time zone flag to an ISO 8601 suffix. The flag is 100 for UTC, plus 1 for each
/// quarter of an hour, and is 0 or 1 if the zone is not known.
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

std::string json_item(std::integral auto number) { return std::to_string(number); }

std::string json_item(double number) {
  if (!std::isfinite(number))
    return std::isnan(number) ? "NaN" : number > 0 ? "Infinity" : "-Infinity";
  const std::string text = fmt::format("{:.17g}", number);
  return text.find_first_of(".e") == std::string::npos ? text + ".0" : text;
}

std::string json_item(const char* text) {
  constexpr std::string_view special = "\"\\/\b\f\n\r\t";
  std::string json = "\"";
  for (const char c : std::string_view(text)) {
    const std::size_t at = special.find(c);
    json += at != std::string_view::npos          ? std::string{'\\', "\"\\/bfnrt"[at]}
            : static_cast<unsigned char>(c) < ' ' ? fmt::format("\\u{:04x}", static_cast<int>(c))
                                                  : std::string(1, c);
  }
  return json + '"';
}

/// Returns a list as JSON, spelled exactly as GDAL spells it, since the fingerprints of inputs
/// depend on that text.
std::string json_list(const OGRField& field, ColumnType type) {
  const auto spell = [](const auto& list) {
    std::string json = "[";
    for (int i = 0; i < list.nCount; ++i) json += (i == 0 ? " " : ", ") + json_item(list.paList[i]);
    return json + " ]";
  };
  if (type == ColumnType::int32_list) return spell(field.IntegerList);
  if (type == ColumnType::int64_list) return spell(field.Integer64List);
  return type == ColumnType::real_list ? spell(field.RealList) : spell(field.StringList);
}

}  // namespace

Column column_of(OGRFieldDefnH field) {
  const auto* found =
      std::ranges::find(ogr_types, OgrType{OGR_Fld_GetType(field), OGR_Fld_GetSubType(field)});
  if (found == ogr_types.end())
    found = std::ranges::find(ogr_types, OgrType{OGR_Fld_GetType(field)});
  const auto type = found == ogr_types.end() ? ColumnType::text
                                             : static_cast<ColumnType>(found - ogr_types.begin());
  return {OGR_Fld_GetNameRef(field), type, OGR_Fld_GetWidth(field), OGR_Fld_GetPrecision(field)};
}

FieldDefinition field_of(const Column& column) {
  const OgrType& ogr = ogr_types.at(static_cast<std::size_t>(column.type));
  FieldDefinition field(OGR_Fld_Create(column.name.c_str(), ogr.type));
  OGR_Fld_SetSubType(field.get(), ogr.subtype);
  OGR_Fld_SetWidth(field.get(), column.width);
  OGR_Fld_SetPrecision(field.get(), column.precision);
  return field;
}

Value get_value(OGRFeatureH feature, int field, ColumnType type, TextPool& pool) {
  if (OGR_F_IsFieldSetAndNotNull(feature, field) == 0) return Null();
  const OGRField& raw = *OGR_F_GetRawFieldRef(feature, field);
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
  if (is_list(type)) return pool.keep(std::string_view(json_list(raw, type)));
  return pool.keep(std::string_view(OGR_F_GetFieldAsString(feature, field)));
}

void set_value(OGRFeatureH feature, int field, const Value& value) {
  const auto set_text = [&] { OGR_F_SetFieldString(feature, field, to_text(value).c_str()); };
  std::visit(
      Overloaded{[&](Null) { OGR_F_SetFieldNull(feature, field); },
                 [&](std::int64_t number) { OGR_F_SetFieldInteger64(feature, field, number); },
                 [&](double number) { OGR_F_SetFieldDouble(feature, field, number); },
                 [&](std::string_view) { set_text(); },
                 [&](Blob blob) {
                   if (OGR_Fld_GetType(OGR_F_GetFieldDefnRef(feature, field)) != OFTBinary) {
                     return set_text();
                   }
                   OGR_F_SetFieldBinary(feature, field, static_cast<int>(blob.bytes.size()),
                                        blob.bytes.data());
                 }},
      value);
}

}  // namespace acetate::io
