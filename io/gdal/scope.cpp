#include "acetate/io/gdal/scope.hpp"

#include <cpl_conv.h>
#include <gdal.h>

#include <algorithm>
#include <mutex>

namespace acetate::io {
GdalScope::GdalScope() {
  static std::once_flag registered;
  std::call_once(registered, [] {
    if (GDALGetDriverCount() == 0) GDALAllRegister();
  });
  CPLPushErrorHandlerEx(handle_message, this);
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

void GdalScope::handle_message(CPLErr level, CPLErrorNum /*number*/, const char* message) {
  constexpr std::size_t most_warnings = 5;
  auto& scope = *static_cast<GdalScope*>(CPLGetErrorHandlerUserData());
  std::string line = message;
  std::ranges::replace(line, '\n', ' ');
  line.erase(line.find_last_not_of(". ") + 1);
  // GDAL drops a GeoJSON ring that has a non-numeric coordinate, and says so only in a debug
  // message.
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

}  // namespace acetate::io
