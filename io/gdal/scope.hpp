#pragma once

#include <cpl_error.h>

#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace acetate::io {

/// While it lives, GDAL's messages on this thread are kept here rather than printed, and the
/// options set through it hold for this thread. Registers GDAL's drivers on first use.
class GdalScope {
 public:
  GdalScope();
  GdalScope(const GdalScope&) = delete;
  GdalScope& operator=(const GdalScope&) = delete;
  ~GdalScope();

  void set_option(const char* name, const char* value);

  /// The first error since the last `forget`, on one line. Empty if there was none.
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
