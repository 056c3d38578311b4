#include "acetate/io/gdal/scope.hpp"

#include <gdal.h>
#include <ogr_feature.h>

#include <algorithm>
#include <array>
#include <mutex>

namespace acetate::io {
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

}  // namespace acetate::io
