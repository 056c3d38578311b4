#include "acetate/io/data/gdal.hpp"

#include <gdal.h>
#include <ogr_feature.h>

#include <algorithm>
#include <array>
#include <mutex>

#include "acetate/io/data/text.hpp"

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

GdalScope::GdalScope() {
  static std::once_flag registered;
  std::call_once(registered, [] {
    if (GDALGetDriverCount() == 0) GDALAllRegister();
  });
  CPLPushErrorHandlerEx(hear, this);
}

GdalScope::~GdalScope() {
  for (const auto& [name, value] : old_options_) {
    CPLSetThreadLocalConfigOption(name, value ? value->c_str() : nullptr);
  }
  CPLPopErrorHandler();
}

void GdalScope::set_option(const char* name, const char* value) {
  const char* old = CPLGetThreadLocalConfigOption(name, nullptr);
  old_options_.emplace_back(name, old != nullptr ? std::optional<std::string>(old) : std::nullopt);
  CPLSetThreadLocalConfigOption(name, value);
}

void GdalScope::hear(CPLErr level, CPLErrorNum /*number*/, const char* message) {
  constexpr std::size_t most_warnings = 5;
  auto& scope = *static_cast<GdalScope*>(CPLGetErrorHandlerUserData());
  std::string line = message;
  std::ranges::replace(line, '\n', ' ');
  line.erase(line.find_last_not_of(". ") + 1);
  // Of a GeoJSON position that is not numbers, GDAL tells only its debugger, and drops the ring.
  if (level == CE_Debug && line.find("raw point parsing failure") != std::string::npos) {
    level = CE_Failure;
    line = "a coordinate is not a number";
  }
  if (level >= CE_Failure && scope.error_.empty()) scope.error_ = line;
  if (level != CE_Warning || std::ranges::count(scope.warnings_, line) > 0) return;
  if (scope.warnings_.size() < most_warnings) {
    scope.warnings_.push_back(line);
  } else if (scope.warnings_.size() == most_warnings) {
    scope.warnings_.emplace_back("there is more; ogrinfo -al shows every warning");
  }
}

void CloseDataset::operator()(GDALDataset* dataset) const { GDALClose(dataset); }

Dataset create_dataset(const std::string& driver, const std::string& path) {
  return Dataset(static_cast<GDALDataset*>(GDALCreate(
      GDALGetDriverByName(driver.c_str()), path.c_str(), 0, 0, 0, GDT_Unknown, nullptr)));
}

Dataset open_dataset(const std::string& driver, const std::string& path, bool for_update) {
  const std::array<const char*, 2> drivers = {driver.c_str(), nullptr};
  const unsigned flags =
      GDAL_OF_VECTOR | GDAL_OF_VERBOSE_ERROR | (for_update ? GDAL_OF_UPDATE : 0U);
  return Dataset(
      static_cast<GDALDataset*>(GDALOpenEx(path.c_str(), flags, drivers.data(), nullptr, nullptr)));
}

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
