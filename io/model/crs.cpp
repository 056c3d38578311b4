#include "acetate/io/model/crs.hpp"

#include <ogr_spatialref.h>

#include <array>

#include "acetate/detail/geometry/sphere/arcs.hpp"
#include "acetate/io/gdal/scope.hpp"
#include "acetate/io/text/text.hpp"

namespace acetate::io {
namespace {

std::string text_of(const char* text) { return text != nullptr ? text : ""; }

std::string wkt_of(const OGRSpatialReference& reference, const char* format) {
  char* text = nullptr;
  const std::array<const char*, 2> options = {format, nullptr};
  reference.exportToWkt(&text, options.data());
  const std::unique_ptr<char, void (*)(void*)> owned(text, VSIFree);
  return text_of(text);
}

}  // namespace

std::string Crs::esri_wkt() const {
  const GdalScope gdal;
  return wkt_of(to_ogr(), "FORMAT=WKT1_ESRI");
}

Crs Crs::of(const OGRSpatialReference* reference) {
  if (reference == nullptr || reference->IsEmpty()) return {};
  Crs crs;
  crs.name = text_of(reference->GetName());
  if (lower_case(crs.name).starts_with("undefined ")) return {};
  crs.wkt = wkt_of(*reference, "FORMAT=WKT2_2018");
  crs.authority = text_of(reference->GetAuthorityName(nullptr));
  crs.code = text_of(reference->GetAuthorityCode(nullptr));
  if (reference->IsGeographic() != 0) {
    const double inverse = reference->GetInvFlattening();
    crs.ellipsoid = {reference->GetSemiMajor(), inverse == 0 ? 0 : 1 / inverse,
                     reference->GetAngularUnits()};
  } else {
    crs.metres_per_unit = reference->GetLinearUnits();
  }
  return crs;
}

Crs Crs::parse(const std::string& text) {
  const GdalScope gdal;
  OGRSpatialReference reference;
  const std::array<const char*, 2> options = {"ALLOW_NETWORK_ACCESS=NO", nullptr};
  if (reference.SetFromUserInput(text.c_str(), options.data()) != OGRERR_NONE) {
    fail(ErrorCode::usage, "'{}' is not a known CRS; give a code such as EPSG:3857, or WKT", text);
  }
  return of(&reference);
}

OGRSpatialReference Crs::to_ogr() const {
  OGRSpatialReference reference;
  reference.importFromWkt(wkt.c_str());
  reference.SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
  return reference;
}

bool Crs::is_in_degrees() const {
  // Files give the size of a degree to anything from 7 digits up; the next unit is a tenth smaller.
  return ellipsoid && std::abs(ellipsoid->radians_per_unit / detail::radians_per_degree - 1) < 1e-3;
}

Crs Crs::in_degrees() const {
  if (is_in_degrees()) return *this;
  const GdalScope gdal;
  OGRSpatialReference base;
  if (const OGRSpatialReference own = to_ogr(); own.IsProjected() != 0) base.CopyGeogCSFrom(&own);
  const Crs geographic = of(&base);
  return geographic.is_in_degrees() ? geographic : parse("EPSG:4326");
}

bool Crs::is_equivalent(const Crs& other) const {
  if (wkt == other.wkt) return true;
  const std::array<const char*, 3> options = {"IGNORE_DATA_AXIS_TO_SRS_AXIS_MAPPING=YES",
                                              "CRITERION=EQUIVALENT_EXCEPT_AXIS_ORDER_GEOGCRS",
                                              nullptr};
  const OGRSpatialReference theirs = other.to_ogr();
  if (to_ogr().IsSame(&theirs, options.data()) != 0) return true;
  // That dialect has no order of axes, which means nothing to us.
  const std::string plain = esri_wkt();
  return !plain.empty() && plain == other.esri_wkt();
}

}  // namespace acetate::io
