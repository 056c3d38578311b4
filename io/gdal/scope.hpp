#pragma once

#include <cpl_error.h>

#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace acetate::io {

/// While a scope lives, it collects GDAL's messages on this thread, which GDAL would otherwise
/// print. Configuration options set through the scope hold for this thread until the scope ends.
/// The first scope registers GDAL's drivers.
class GdalScope {
 public:
  GdalScope();
  GdalScope(const GdalScope&) = delete;
  GdalScope& operator=(const GdalScope&) = delete;
  ~GdalScope();

  void set_option(const char* name, const char* value);

  /// The first error since the last `clear`, on one line. Empty if there was no error.
  [[nodiscard]] const std::string& error() const { return error_; }
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }

  std::string take_error() { return std::exchange(error_, {}); }

  void clear() {
    error_.clear();
    warnings_.clear();
  }

 private:
  static void handle_message(CPLErr level, CPLErrorNum number, const char* message);

  std::string error_;
  std::vector<std::string> warnings_;
  std::vector<std::pair<const char*, std::optional<std::string>>> old_options_;
};

}  // namespace acetate::io
