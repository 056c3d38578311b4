#pragma once

#include <string>

#include "acetate/io/text/text.hpp"

namespace acetate::io {

/// Where a layer is: `path` or `path|layername=NAME`, as QGIS writes it.
struct Locator {
  std::string path;
  std::string layer;  ///< Empty if none was chosen.

  static Locator parse(const std::string& text);

  [[nodiscard]] bool is_postgis() const;

  /// The path without passwords, for messages and for the inputs table.
  [[nodiscard]] std::string shown() const { return without_secrets(path); }
};

}  // namespace acetate::io
