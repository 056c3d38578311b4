#include "acetate/io/formats/ogr/spatial_index.hpp"

#include <algorithm>

#include "acetate/io/gdal/virtual_files.hpp"

namespace acetate::io {

namespace {

std::vector<std::int64_t> integers(const OpenLayer& open, const std::string& sql) {
  std::vector<std::int64_t> found;
  OGRLayerH rows = GDALDatasetExecuteSQL(open.dataset.get(), sql.c_str(), nullptr, nullptr);
  if (rows != nullptr)
    for_each_feature(rows, [&](const OgrFeature& row) { found.push_back(integer_in(row, "n")); });
  GDALDatasetReleaseResultSet(open.dataset.get(), rows);
  return found;
}

std::string rtree_of(const OpenLayer& open) {
  return fmt::format("rtree_{}_{}", OGR_L_GetName(open.layer), OGR_L_GetGeometryColumn(open.layer));
}

/// An R-tree is believed if it has the triggers that keep it true, and an entry for each geometry.
bool is_rtree_current(const OpenLayer& open) {
  const auto count = [&](const std::string& rows) {
    const auto found = integers(open, "SELECT count(*) AS n FROM " + rows);
    return found.empty() ? -1 : found.front();
  };
  constexpr std::int64_t standard_triggers = 6;
  if (count(fmt::format("sqlite_master WHERE type = 'trigger' AND instr(name, {}) = 1",
                        single_quoted(rtree_of(open) + "_"))) < standard_triggers)
    return false;
  const std::int64_t entries = count(double_quoted(rtree_of(open) + "_rowid"));
  return entries == OGR_L_GetFeatureCount(open.layer, FALSE) ||
         entries == count(fmt::format("{} WHERE NOT ST_IsEmpty({})",
                                      double_quoted(OGR_L_GetName(open.layer)),
                                      double_quoted(OGR_L_GetGeometryColumn(open.layer))));
}

/// A program that edits a shapefile leaves the indexes that it does not know as they were. Those
/// are then older than the shapes, or were made for another number of them.
bool are_sidecars_current(const OpenLayer& open) {
  std::string path = GDALGetDescription(open.dataset.get());
  if (!read_file(path, 0, 0)) path += fmt::format("/{}.shp", OGR_L_GetName(open.layer));
  const auto modified = [](const std::string& file) {
    VSIStatBufL status{};
    return VSIStatL(file.c_str(), &status) == 0 ? status.st_mtime : 0;
  };
  const auto count = static_cast<std::uint32_t>(OGR_L_GetFeatureCount(open.layer, FALSE));
  const std::string ours(reinterpret_cast<const char*>(&count), sizeof count);
  for (const auto& [extension, count_offset] : {std::pair("qix", 8U), std::pair("sbn", 28U)}) {
    const std::string index = sibling(path, extension);
    if (index.empty()) continue;
    const std::string theirs = read_file(index, count_offset, sizeof count).value_or("");
    if (modified(index) < modified(sibling(path, "shp")) ||
        (theirs != ours && theirs != std::string(ours.rbegin(), ours.rend())))
      return false;
  }
  return true;
}

/// Asks the R-tree itself, which compares only boxes.
void ask_geopackage(const OpenLayer& open, const Box& box, std::vector<std::int64_t>& fids) {
  const std::string sql = fmt::format(
      "SELECT r.id + 0 AS n FROM {} AS r WHERE maxx >= {} AND minx <= {} AND maxy >= {} AND "
      "miny <= {} AND EXISTS (SELECT 1 FROM {} AS t WHERE t.{} = r.id)",
      double_quoted(rtree_of(open)), box.west, box.east, box.south, box.north,
      double_quoted(OGR_L_GetName(open.layer)), double_quoted(OGR_L_GetFIDColumn(open.layer)));
  std::ranges::copy(integers(open, sql), std::back_inserter(fids));
}

/// Adds the features that meet a box, if their own boxes meet the window.
void ask_driver(const OpenLayer& open, const Box& box, std::span<const Box> window,
                std::vector<std::int64_t>& fids) {
  OGR_L_SetSpatialFilterRect(open.layer, box.west, box.south, box.east, box.north);
  for_each_feature(open.layer, [&](const OgrFeature& feature) {
    OGRGeometryH geometry = OGR_F_GetGeometryRef(feature.get());
    if (geometry == nullptr) return;
    OGREnvelope own;
    OGR_G_GetEnvelope(geometry, &own);
    if (std::ranges::any_of(window, [&](const Box& b) {
          return own.MinX <= b.east && b.west <= own.MaxX && own.MinY <= b.north &&
                 b.south <= own.MaxY;
        }))
      fids.push_back(OGR_F_GetFID(feature.get()));
  });
  OGR_L_SetSpatialFilter(open.layer, nullptr);
}

/// The result's geometry type follows from the highest dimension in the layer, so a feature of that
/// dimension is read wherever it lies. Nothing if the first geometry may not be one.
std::optional<std::int64_t> fid_of_highest_dimension(OGRLayerH layer) {
  const OGRwkbGeometryType type = OGR_GT_Flatten(OGR_L_GetGeomType(layer));
  const bool may_be_mixed = type == wkbUnknown || type == wkbGeometryCollection;
  std::optional<std::int64_t> fid;
  OGR_L_ResetReading(layer);
  while (const OgrFeature feature{OGR_L_GetNextFeature(layer)}) {
    OGRGeometryH geometry = OGR_F_GetGeometryRef(feature.get());
    if (geometry == nullptr || OGR_G_IsEmpty(geometry) != 0) continue;
    if (!may_be_mixed || OGR_G_GetDimension(geometry) == 2) fid = OGR_F_GetFID(feature.get());
    break;
  }
  OGR_L_ResetReading(layer);
  return fid;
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
  if (driver == "ESRI Shapefile" ? !are_sidecars_current(open) : !is_indexed) return std::nullopt;
  if (driver == "GPKG" && !is_rtree_current(open)) return std::nullopt;
  const std::optional<std::int64_t> typical = fid_of_highest_dimension(open.layer);
  if (!typical) return std::nullopt;
  Box all;
  for (const Box& box : window) all.add(box);
  std::vector<std::int64_t> fids = {*typical};
  for (const Box& box : is_indexed ? window : std::span(&all, 1)) {
    if (driver == "GPKG") {
      ask_geopackage(open, box, fids);
      continue;
    }
    // GDAL tests the geometry too, and to it a box that a ring winds round twice is outside. But
    // such a ring also crosses the line from the box to the layer's edge.
    ask_driver(open, box, window, fids);
    ask_driver(
        open,
        {std::min(extent.MinX, box.west), box.west, box.south, std::nextafter(box.south, HUGE_VAL)},
        window, fids);
  }
  if (!gdal.error().empty()) return std::nullopt;
  std::ranges::sort(fids);
  fids.erase(std::unique(fids.begin(), fids.end()), fids.end());
  return fids;
}

}  // namespace acetate::io
