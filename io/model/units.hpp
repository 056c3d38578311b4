#pragma once

#include <string>

#include "acetate/io/model/crs.hpp"

namespace acetate::io {

/// A number as the user wrote it, with or without a unit: "2cm", "0.5 m", "3ha", "12".
class Quantity {
 public:
  enum class Kind { length, area };

  /// Throws `ErrorCode::usage`, naming the option, unless the text is a positive quantity.
  Quantity(const std::string& text, Kind kind, std::string option);

  /// Converts to the units of a projected CRS or, for a geographic CRS, to metres or square metres.
  /// A number without a unit is returned unchanged.
  [[nodiscard]] double in(const Crs& crs) const;

  /// Converts a length to an angle at the centre of the Earth. The CRS must be geographic.
  [[nodiscard]] double radians(const Crs& crs) const;

  /// Converts a length to the units of the coordinates, even if they are degrees. A number without
  /// a unit is returned unchanged.
  [[nodiscard]] double in_coordinates(const Crs& crs) const;

  [[nodiscard]] bool is_bare() const { return unit_.empty(); }

 private:
  double number_ = 0;
  std::string unit_;
  double metres_ = 1;  ///< The metres, or square metres, in one unit.
  Kind kind_;
  std::string option_;
};

/// Reads a size such as "512M" or "1.5GB", in powers of 1024, or throws `ErrorCode::usage`.
std::size_t parse_bytes(const std::string& text, const char* option);

}  // namespace acetate::io
