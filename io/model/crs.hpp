#pragma once

#include <memory>
#include <optional>
#include <string>

#include "acetate/detail/geometry/ruler.hpp"

namespace acetate::io {

/// A coordinate reference system, or the lack of a CRS. Easting or longitude always comes first.
///
/// The CRS is held as plain text, because GDAL's own objects cannot be shared between threads.
struct Crs {
  std::string wkt{};
  std::string authority{};  ///< Such as "EPSG", if the CRS has a code.
  std::string code{};
  std::string name{};
  std::optional<detail::Ellipsoid> ellipsoid{};  ///< Present only for a geographic CRS.
  double metres_per_unit = 1;                    ///< The linear unit of a projected CRS.
  int srid = 0;  ///< The SRID in the PostGIS database that the CRS was read from, if any.

  /// Converts an `OGRSpatialReferenceH`. Null, and GeoPackage's two undefined systems, give no CRS.
  static Crs of(void* ogr_reference);

  /// Text that is not WKT gives no CRS.
  static Crs from_wkt(const std::string& wkt);

  /// Parses any definition that GDAL accepts, such as "EPSG:2056", WKT or a PROJ string.
  static Crs parse(const std::string& text);

  explicit operator bool() const { return !wkt.empty(); }

  /// A label for messages: the code if the CRS has a code, and otherwise the name.
  [[nodiscard]] std::string label() const { return code.empty() ? name : authority + ":" + code; }

  /// A definition that `parse` accepts: the code if the CRS has a code, and otherwise the WKT.
  [[nodiscard]] std::string definition() const { return code.empty() ? wkt : label(); }

  /// The WKT for a .prj file. Empty if Esri's dialect cannot describe the CRS.
  [[nodiscard]] std::string esri_wkt() const;

  /// Returns a new `OGRSpatialReferenceH`.
  [[nodiscard]] std::shared_ptr<void> to_ogr() const;

  [[nodiscard]] bool is_in_degrees() const;

  /// Returns the geographic CRS in degrees on the same datum, or WGS 84 if there is no such CRS.
  [[nodiscard]] Crs in_degrees() const;

  /// Whether coordinates mean the same in both systems, however their definitions are spelled.
  [[nodiscard]] bool is_equivalent(const Crs& other) const;
};

}  // namespace acetate::io
