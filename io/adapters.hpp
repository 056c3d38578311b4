#pragma once

// Converts between Acetate and the geometries of GDAL and GEOS, by way of WKB. For example:
//
//     add_wkb(layer, wkb_of(*feature->GetGeometryRef()));
//     auto polygons = to_ogr(to_wkb(arrangement, faces));

#include <memory>
#include <string>

#include "acetate/engine/layers/wkb.hpp"
#include "acetate/engine/shapes/polygons.hpp"

class OGRGeometry;
struct GEOSGeom_t;
struct GEOSContextHandle_HS;

namespace acetate {

/// Returns a geometry as WKB. The curves of an OGR geometry are linearised.
std::string wkb_of(const OGRGeometry& geometry);
std::string wkb_of(GEOSContextHandle_HS* geos, const GEOSGeom_t& geometry);

std::unique_ptr<OGRGeometry> to_ogr(std::string_view wkb);

struct GeosDeleter {
  GEOSContextHandle_HS* geos;

  void operator()(GEOSGeom_t* geometry) const;
};

std::unique_ptr<GEOSGeom_t, GeosDeleter> to_geos(GEOSContextHandle_HS* geos, std::string_view wkb);

}  // namespace acetate
