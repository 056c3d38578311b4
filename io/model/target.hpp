#pragma once

#include <functional>
#include <string>

namespace acetate::io {

using Notify = std::function<void(const std::string&)>;

/// Where a result is to go.
struct Target {
  std::string output;
  std::string layer;
  bool overwrite = false;
  bool has_geometry = true;
  bool has_arcs = false;
  bool is_verified = false;  ///< Whether `Destination::verify` will be called.

  [[nodiscard]] std::string history() const { return layer + "_history"; }
  [[nodiscard]] std::string inputs() const { return layer + "_inputs"; }
};

}  // namespace acetate::io
