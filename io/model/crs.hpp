#pragma once

#include <memory>
#include <optional>
#include <string>

#include "acetate/detail/geometry/ruler.hpp"

namespace acetate::io {

/// A coordinate reference system, or the lack of one. Easting or longitude is always first.
///
/// It is plain text, because GDAL's own objects cannot be shared between threads.
struct Crs {
  std::string wkt{};
  std::string authority{};  ///< Such as "EPSG", if it has a code.
  std::string code{};
  std::string name{};
  std::optional<detail::Ellipsoid> ellipsoid{};  ///< Present if it is longitude and latitude.
  double metres_per_unit = 1;                    ///< If it is not.
  int srid = 0;  ///< Its number in the database that it came from, if it did.

  /// From an `OGRSpatialReferenceH`. Null, and GeoPackage's two placeholders, give no CRS.
  static Crs of(void* ogr_reference);

  /// Text that is no WKT gives no CRS.
  static Crs from_wkt(const std::string& wkt);

  /// From anything GDAL takes for one, such as "EPSG:2056", WKT or a PROJ string.
  static Crs parse(const std::string& text);

  explicit operator bool() const { return !wkt.empty(); }

  /// For people: the code if there is one, else the name.
  [[nodiscard]] std::string label() const { return code.empty() ? name : authority + ":" + code; }

  /// For programs: the code if there is one, else the WKT.
  [[nodiscard]] std::string definition() const { return code.empty() ? wkt : label(); }

  /// For a .prj file. Empty if that dialect cannot describe it.
  [[nodiscard]] std::string esri_wkt() const;

  /// An `OGRSpatialReferenceH` of its own.
  [[nodiscard]] std::shared_ptr<void> to_ogr() const;

  [[nodiscard]] bool is_in_degrees() const;

  /// Longitude and latitude in degrees on the same datum or, if there is no such CRS, on WGS 84.
  [[nodiscard]] Crs in_degrees() const;

  /// Whether coordinates mean the same in both, however the two are spelled.
  [[nodiscard]] bool is_equivalent(const Crs& other) const;
};

}  // namespace acetate::io
