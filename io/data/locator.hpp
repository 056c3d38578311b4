#pragma once

#include <string>

namespace acetate::io {

/// Where a layer is: `path` or `path|layername=NAME`, as QGIS writes it.
struct Locator {
  std::string path;
  std::string layer;  ///< Empty if none was chosen.

  static Locator parse(const std::string& text);

  [[nodiscard]] bool is_postgis() const;

  /// The path, fit to show or store.
  [[nodiscard]] std::string shown() const { return without_secrets(path); }

  /// Blanks the passwords and access tokens of any URLs and connection strings in `text`.
  static std::string without_secrets(const std::string& text);
};

}  // namespace acetate::io
