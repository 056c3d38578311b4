#include "acetate/io/model/crs.hpp"

#include <array>
#include <regex>

#include "acetate/detail/geometry/sphere/arcs.hpp"
#include "acetate/io/gdal/handles.hpp"
#include "acetate/io/text/text.hpp"

namespace acetate::io {
namespace {

std::string wkt_of(OGRSpatialReferenceH reference, const char* format) {
  char* text = nullptr;
  const std::array<const char*, 2> options = {format, nullptr};
  OSRExportToWktEx(reference, &text, options.data());
  return text_of(Owned<char*, VSIFree>(text).get());
}

/// GDAL would download a CRS that is named by a URL, unless the URL is an OGC identifier.
bool needs_network(const std::string& text) {
  constexpr const char* url = R"(^\s*(ESRI::)?https?://(?!(www\.)?opengis\.net/def/crs))";
  return text.find("://") != std::string::npos &&
         std::regex_search(text, std::regex(url, std::regex::icase));
}

}  // namespace

std::string Crs::esri_wkt() const {
  const GdalScope gdal;
  return wkt_of(to_ogr().get(), "FORMAT=WKT1_ESRI");
}

Crs Crs::of(OGRSpatialReferenceH ogr_reference) {
  if (ogr_reference == nullptr) return {};
  Crs crs;
  crs.name = text_of(OSRGetName(ogr_reference));
  if (OSRGetName(ogr_reference) == nullptr || lower_case(crs.name).starts_with("undefined "))
    return {};
  crs.wkt = wkt_of(ogr_reference, "FORMAT=WKT2_2018");
  crs.authority = text_of(OSRGetAuthorityName(ogr_reference, nullptr));
  crs.code = text_of(OSRGetAuthorityCode(ogr_reference, nullptr));
  if (OSRIsGeographic(ogr_reference) != 0) {
    const double inverse = OSRGetInvFlattening(ogr_reference, nullptr);
    crs.ellipsoid = {OSRGetSemiMajor(ogr_reference, nullptr), inverse == 0 ? 0 : 1 / inverse,
                     OSRGetAngularUnits(ogr_reference, nullptr)};
  } else {
    crs.metres_per_unit = OSRGetLinearUnits(ogr_reference, nullptr);
  }
  return crs;
}

Crs Crs::from_wkt(const std::string& wkt) { return of(Crs{wkt}.to_ogr().get()); }

Crs Crs::parse(const std::string& text) {
  const GdalScope gdal;
  const SpatialReference reference(OSRNewSpatialReference(nullptr));
  if (needs_network(text) || OSRSetFromUserInput(reference.get(), text.c_str()) != OGRERR_NONE)
    fail(ErrorCode::usage, "'{}' is not a known CRS; give a code such as EPSG:3857, or WKT", text);
  return of(reference.get());
}

std::shared_ptr<void> Crs::to_ogr() const {
  SpatialReference reference(OSRNewSpatialReference(nullptr));
  std::string text = wkt;
  char* start = text.data();
  OSRImportFromWkt(reference.get(), &start);
  OSRSetAxisMappingStrategy(reference.get(), OAMS_TRADITIONAL_GIS_ORDER);
  return reference;
}

bool Crs::is_in_degrees() const {
  // Files give the size of a degree with as few as 7 digits. The grad is a tenth smaller.
  return ellipsoid && std::abs(ellipsoid->radians_per_unit / detail::radians_per_degree - 1) < 1e-3;
}

Crs Crs::in_degrees() const {
  if (is_in_degrees()) return *this;
  const GdalScope gdal;
  const SpatialReference base(OSRNewSpatialReference(nullptr));
  if (const auto own = to_ogr(); OSRIsProjected(own.get()) != 0)
    OSRCopyGeogCSFrom(base.get(), own.get());
  const Crs geographic = of(base.get());
  return geographic.is_in_degrees() ? geographic : parse("EPSG:4326");
}

bool Crs::is_equivalent(const Crs& other) const {
  if (wkt == other.wkt) return true;
  const std::array<const char*, 3> options = {"IGNORE_DATA_AXIS_TO_SRS_AXIS_MAPPING=YES",
                                              "CRITERION=EQUIVALENT_EXCEPT_AXIS_ORDER_GEOGCRS",
                                              nullptr};
  if (OSRIsSameEx(to_ogr().get(), other.to_ogr().get(), options.data()) != 0) return true;
  // Esri's WKT leaves out the axis order, which does not matter here.
  const std::string plain = esri_wkt();
  return !plain.empty() && plain == other.esri_wkt();
}

}  // namespace acetate::io
