// The second opinion of --verify, which reads the draft with GDAL and judges it with GEOS, so that
// it shares no code with the overlay in the plane. Each row costs a validity test, and a
// point-in-polygon test of one interior point against each source feature. The point may be a few
// ulps outside a source, because borders are rounded. The test against sources is skipped where
// rows need not lie within them: after snapping, merging slivers, dissolving or interpolating.

#include "acetate/io/pipeline/verify.hpp"

#include <geos_c.h>

#include <cmath>
#include <unordered_map>

#include "acetate/detail/overlay/arrange_and_round.hpp"
#include "acetate/io/gdal/handles.hpp"
#include "acetate/io/model/locator.hpp"
#include "acetate/io/model/wkb.hpp"
#include "acetate/io/reading/shape_reader.hpp"
#include "acetate/io/text/text.hpp"

namespace acetate::io {
namespace {

using Geos = std::unique_ptr<GEOSContextHandle_HS, void (*)(GEOSContextHandle_t)>;

struct Destroy {
  GEOSContextHandle_t geos;

  void operator()(GEOSGeometry* geometry) const { GEOSGeom_destroy_r(geos, geometry); }
  void operator()(const GEOSPreparedGeometry* prepared) const {
    GEOSPreparedGeom_destroy_r(geos, prepared);
  }
};

using Geometry = std::unique_ptr<GEOSGeometry, Destroy>;

/// The rings of a valid feature, each as a polygon. By the even-odd rule, a point is in the feature
/// if it is in an odd number of rings, so shells need not be told from holes.
class SourceFeature {
 public:
  SourceFeature(GEOSContextHandle_t geos, const Shapes& shapes, Index feature) : geos_(geos) {
    for (Index r = shapes.first_ring(feature); r < shapes.first_ring(feature + 1); ++r) {
      std::vector<XY> points(shapes.ring(r).begin(), shapes.ring(r).end());
      if (points.empty()) continue;
      points.push_back(points.front());
      Ring& ring = rings_.emplace_back();
      for (const XY p : points) ring.box.add(p);
      GEOSGeometry* line = GEOSGeom_createLinearRing_r(
          geos, GEOSCoordSeq_copyFromBuffer_r(geos, &points[0].x,
                                              static_cast<unsigned>(points.size()), 0, 0));
      ring.polygon = Geometry(GEOSGeom_createPolygon_r(geos, line, nullptr, 0), {geos});
      ring.prepared = {GEOSPrepare_r(geos, ring.polygon.get()), {geos}};
    }
  }

  /// Whether a point is in the feature, or within `reach` of its border.
  [[nodiscard]] bool holds(const GEOSGeometry* point, XY at, double reach) const {
    bool inside = false;
    std::vector<const GEOSGeometry*> near;
    for (const auto& [box, polygon, prepared] : rings_) {
      if (at.x < box.west - reach || at.x > box.east + reach || at.y < box.south - reach ||
          at.y > box.north + reach) {
        continue;
      }
      inside ^= GEOSPreparedIntersects_r(geos_, prepared.get(), point) == 1;
      near.push_back(GEOSGetExteriorRing_r(geos_, polygon.get()));
    }
    return inside || std::ranges::any_of(near, [&](const GEOSGeometry* border) {
             return GEOSDistanceWithin_r(geos_, border, point, reach) == 1;
           });
  }

 private:
  struct Ring {
    Box box;
    Geometry polygon;
    std::unique_ptr<const GEOSPreparedGeometry, Destroy> prepared;
  };

  GEOSContextHandle_t geos_;
  std::vector<Ring> rings_;
};

class Verifier {
 public:
  Verifier(const ResultLayer& result, bool is_shapefile)
      : result_(result), is_shapefile_(is_shapefile), seen_(result.rows.size()) {
    double largest = 0;
    for (const XY p : result.overlay.map.coordinates) {
      largest = std::max({largest, std::abs(p.x), std::abs(p.y)});
    }
    // Borders may move by 4 ulps, and GEOS's own point and distance are rounded too.
    reach_ = 16 * (std::nextafter(largest, HUGE_VAL) - largest);
  }

  void check(const OgrFeature& feature) {
    const std::int64_t id = face_id_of(feature);
    if (id < 1 || id > std::ssize(seen_) || seen_[static_cast<Index>(id - 1)]) {
      reject(id, "should not be there");
    }
    seen_[static_cast<Index>(id - 1)] = true;
    if (result_.rows.cells[static_cast<Index>(id - 1)].empty()) return;  // An empty target.
    OGRGeometryH written = OGR_F_GetGeometryRef(feature.get());
    if (written == nullptr || OGR_G_IsEmpty(written) != 0) reject(id, "has no geometry");
    // GEOS has no arcs, and would judge their chords.
    if (result_.overlay.map.is_curved) return;
    if (result_.overlay.map.surface == Surface::sphere) return check_on_sphere(id, written);
    OGR_G_FlattenTo2D(written);
    export_wkb(written, wkb_);
    const Geometry geometry(
        GEOSGeomFromWKB_buf_r(geos_.get(), reinterpret_cast<const unsigned char*>(wkb_.data()),
                              wkb_.size()),
        {geos_.get()});
    if (!geometry || GEOSisValid_r(geos_.get(), geometry.get()) != 1) reject(id, "is not valid");
    if (result_.rows.source_sizes.empty() && !result_.overlay.map.options.snaps() &&
        !result_.overlay.absorption)
      check_sources(id, geometry.get());
  }

  void finish() const {
    const auto missing = std::find(seen_.begin(), seen_.end(), false);
    if (missing != seen_.end()) reject(missing - seen_.begin() + 1, "is missing");
  }

 private:
  [[noreturn]] static void reject(std::int64_t id, std::string_view fault) {
    fail(ErrorCode::output,
         "verification failed, so nothing was written: face {} {}; "
         "unless the format rounds coordinates, please report this",
         id, fault);
  }

  /// GEOS is planar, so on the sphere the engine checks the row by arranging it alone.
  void check_on_sphere(std::int64_t id, OGRGeometryH written) const {
    Layer row;
    row.fids = {id};
    const ReadOptions as_it_is;
    ShapeReader(row, nullptr, as_it_is, is_shapefile_).add(written);
    row.shapes.oriented = true;
    if (!detail::arrange_and_round({row.shapes}, {Surface::sphere}).invalid_features.empty()) {
      reject(id, "is not valid");
    }
  }

  void check_sources(std::int64_t id, const GEOSGeometry* geometry) {
    const Geometry point(GEOSPointOnSurface_r(geos_.get(), geometry), {geos_.get()});
    XY at{};
    if (!point || GEOSGeomGetX_r(geos_.get(), point.get(), &at.x) != 1 ||
        GEOSGeomGetY_r(geos_.get(), point.get(), &at.y) != 1) {
      return;
    }
    const detail::FeatureNumbers& numbers = result_.overlay.map.features;
    for (const Index feature : result_.rows.sources[static_cast<Index>(id - 1)]) {
      if (std::ranges::binary_search(result_.overlay.map.paths.features, feature)) continue;
      if (std::ranges::binary_search(result_.overlay.map.invalid_features, feature)) continue;
      const Index input = numbers.layer_of(feature);
      const auto source =
          sources_.try_emplace(feature, geos_.get(), result_.overlay.layers[input].shapes,
                               feature - numbers.first_of(input));
      if (!source.first->second.holds(point.get(), at, reach_)) {
        reject(id, fmt::format("is outside fid {} of input {}", result_.fid(input, feature),
                               input + 1));
      }
    }
  }

  const ResultLayer& result_;
  bool is_shapefile_;
  std::vector<bool> seen_;
  double reach_ = 0;
  std::string wkb_;
  Geos geos_{GEOS_init_r(), GEOS_finish_r};
  std::unordered_map<Index, SourceFeature> sources_;
};

}  // namespace

void verify(const std::string& written, const ResultLayer& result, const Context& context) {
  GdalScope gdal;
  gdal.set_option("OGR_GEOJSON_MAX_OBJ_SIZE", "0");
  // The shortcut that GDAL takes for shapefiles can give a hole to the wrong shell.
  gdal.set_option("OGR_ORGANIZE_POLYGONS",
                  result.overlay.map.surface == Surface::sphere ? "SKIP" : "DEFAULT");
  const Locator locator = Locator::parse(written);
  const Dataset dataset = open_dataset(locator.path);
  OGRLayerH layer = dataset && locator.layer.empty() ? GDALDatasetGetLayer(dataset.get(), 0)
                                                     : find_layer(dataset, locator.layer);
  Verifier verifier(result, lower_case(written).ends_with(".shp"));
  double done = 0;
  while (const OgrFeature feature{layer != nullptr ? OGR_L_GetNextFeature(layer) : nullptr}) {
    context.report("verify", ++done / result.rows.size());
    verifier.check(feature);
  }
  verifier.finish();
}

}  // namespace acetate::io
