#include "acetate/io/formats/ogr/spatial_index.hpp"

#include <algorithm>

namespace acetate::io {

namespace {

/// Asks the R-tree itself, which compares only boxes.
void ask_geopackage(const OpenLayer& open, const Box& box, std::vector<std::int64_t>& fids) {
  const std::string index =
      fmt::format("rtree_{}_{}", OGR_L_GetName(open.layer), OGR_L_GetGeometryColumn(open.layer));
  const std::string sql = fmt::format(
      "SELECT id + 0 AS found FROM {} WHERE maxx >= {} AND minx <= {} AND maxy >= {} AND miny <= "
      "{}",
      double_quoted(index), box.west, box.east, box.south, box.north);
  OGRLayerH rows = GDALDatasetExecuteSQL(open.dataset.get(), sql.c_str(), nullptr, nullptr);
  if (rows != nullptr)
    for_each_feature(rows,
                     [&](const OgrFeature& row) { fids.push_back(integer_in(row, "found")); });
  GDALDatasetReleaseResultSet(open.dataset.get(), rows);
}

void ask_driver(const OpenLayer& open, const Box& box, std::vector<std::int64_t>& fids) {
  OGR_L_SetSpatialFilterRect(open.layer, box.west, box.south, box.east, box.north);
  for_each_feature(open.layer,
                   [&](const OgrFeature& feature) { fids.push_back(OGR_F_GetFID(feature.get())); });
  OGR_L_SetSpatialFilter(open.layer, nullptr);
}

/// A window that misses the layer altogether is most likely in the wrong CRS, which only reading
/// the layer can show.
bool is_small_part(std::span<const Box> window, const OGREnvelope& extent) {
  bool meets = false;
  double area = 0;
  for (const Box& box : window) {
    const double width = std::min(box.east, extent.MaxX) - std::max(box.west, extent.MinX);
    const double height = std::min(box.north, extent.MaxY) - std::max(box.south, extent.MinY);
    meets |= width >= 0 && height >= 0;
    area += std::max(width, 0.0) * std::max(height, 0.0);
  }
  return meets && area < (extent.MaxX - extent.MinX) * (extent.MaxY - extent.MinY) / 4;
}

}  // namespace

std::optional<std::vector<std::int64_t>> fids_near(const OpenLayer& open,
                                                   std::span<const Box> window) {
  const GdalScope gdal;
  const std::string driver = driver_of(open.dataset);
  OGREnvelope extent;
  if (window.empty() ||
      !has_word("GPKG FlatGeobuf Shapefile SQLite OpenFileGDB",
                driver.substr(driver.find(' ') + 1)) ||
      OGR_L_GetExtent(open.layer, &extent, FALSE) != OGRERR_NONE || !is_small_part(window, extent))
    return std::nullopt;
  // Without an index, a shapefile's records still have boxes that can be tested in one pass.
  const bool is_indexed = OGR_L_TestCapability(open.layer, OLCFastSpatialFilter) != 0;
  if (!is_indexed && driver != "ESRI Shapefile") return std::nullopt;
  Box all;
  for (const Box& box : window) all.add(box);
  std::vector<std::int64_t> fids;
  if (const OgrFeature first = first_feature(open.layer)) fids.push_back(OGR_F_GetFID(first.get()));
  for (const Box& box : is_indexed ? window : std::span(&all, 1)) {
    if (driver == "GPKG") {
      ask_geopackage(open, box, fids);
      continue;
    }
    // GDAL tests the geometry too, and to it a box that a ring winds round twice is outside. But
    // such a ring also crosses the line from the box to the layer's edge.
    ask_driver(open, box, fids);
    ask_driver(
        open,
        {std::min(extent.MinX, box.west), box.west, box.south, std::nextafter(box.south, HUGE_VAL)},
        fids);
  }
  if (!gdal.error().empty()) return std::nullopt;
  std::ranges::sort(fids);
  fids.erase(std::unique(fids.begin(), fids.end()), fids.end());
  return fids;
}

}  // namespace acetate::io
