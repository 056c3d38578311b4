#include "acetate/io/adapters.hpp"

#include <geos_c.h>
#include <ogr_geometry.h>

namespace acetate {

std::string wkb_of(const OGRGeometry& geometry) {
  const std::unique_ptr<OGRGeometry> linear(
      geometry.hasCurveGeometry() != 0 ? geometry.getLinearGeometry() : nullptr);
  const OGRGeometry& plain = linear ? *linear : geometry;
  std::string wkb(plain.WkbSize(), 0);
  plain.exportToWkb(wkbNDR, reinterpret_cast<unsigned char*>(wkb.data()), wkbVariantIso);
  return wkb;
}

std::string wkb_of(GEOSContextHandle_HS* geos, const GEOSGeom_t& geometry) {
  GEOSWKBWriter* writer = GEOSWKBWriter_create_r(geos);
  std::size_t size = 0;
  const auto free_bytes = [geos](unsigned char* bytes) { GEOSFree_r(geos, bytes); };
  const std::unique_ptr<unsigned char, decltype(free_bytes)> bytes(
      GEOSWKBWriter_write_r(geos, writer, &geometry, &size), free_bytes);
  GEOSWKBWriter_destroy_r(geos, writer);
  if (!bytes) throw Error(ErrorCode::input, "GEOS cannot write the geometry");
  return {reinterpret_cast<const char*>(bytes.get()), size};
}

std::unique_ptr<OGRGeometry> to_ogr(std::string_view wkb) {
  OGRGeometry* geometry = nullptr;
  OGRGeometryFactory::createFromWkb(wkb.data(), nullptr, &geometry, wkb.size());
  if (geometry == nullptr) throw Error(ErrorCode::input, "GDAL cannot read the geometry");
  return std::unique_ptr<OGRGeometry>(geometry);
}

void GeosDeleter::operator()(GEOSGeom_t* geometry) const { GEOSGeom_destroy_r(geos, geometry); }

std::unique_ptr<GEOSGeom_t, GeosDeleter> to_geos(GEOSContextHandle_HS* geos, std::string_view wkb) {
  GEOSWKBReader* reader = GEOSWKBReader_create_r(geos);
  GEOSGeometry* geometry = GEOSWKBReader_read_r(
      geos, reader, reinterpret_cast<const unsigned char*>(wkb.data()), wkb.size());
  GEOSWKBReader_destroy_r(geos, reader);
  if (geometry == nullptr) throw Error(ErrorCode::input, "GEOS cannot read the geometry");
  return {geometry, {geos}};
}

}  // namespace acetate
