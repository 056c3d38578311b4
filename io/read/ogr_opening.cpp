// From a locator to a layer, mending in memory what GDAL would not open.

#include <ogrsf_frmts.h>

#include "acetate/io/data/companions.hpp"
#include "acetate/io/data/gdal.hpp"
#include "acetate/io/read/ogr_reader.hpp"
#include "acetate/io/read/text_source.hpp"

namespace acetate::io {
namespace {

/// GDAL can make a missing index again, but only beside the file.
std::string with_index(const std::string& path, const ScratchFolder& scratch, GdalScope& gdal) {
  std::string copy;
  for (const char* extension : {"dbf", "prj", "cpg", "shp"}) {
    if (const auto bytes = read_file(sibling(path, extension)))
      copy = scratch.add(CPLGetBasename(path.c_str()) + std::string(".") + extension, *bytes);
  }
  gdal.set_option("SHAPE_RESTORE_SHX", "YES");
  return copy;
}

/// A shapefile says how long it is, which its index cannot vouch for if it has none.
void check_length(const std::string& path, const Locator& locator) {
  std::size_t words = 0;
  for (const char byte : read_file(path, 24, 4).value_or(""))
    words = words << 8 | static_cast<unsigned char>(byte);
  if (words > 0 && read_file(path, 2 * words - 1, 1).value_or("").empty())
    fail(ErrorCode::input, "{}: is cut short, and has no .shx; copy it again", locator.shown());
}

std::string mended(const Locator& locator, const Hints& hints, OpenLayer& open, GdalScope& gdal) {
  std::string path = resolve_archive(locator);
  const std::string extension = extension_of(path);
  if (extension == "shp" && !sibling(path, "shp").empty() && sibling(path, "shx").empty()) {
    check_length(path, locator);
    return with_index(path, *open.mended, gdal);
  }
  const auto marking = extension == "geojson" || extension == "json"
                           ? marking_of(read_file(path, 0, 64).value_or(""))
                           : std::nullopt;
  if (!marking || marking->encoding == std::string_view("UTF-8")) return path;
  return open.mended->add(CPLGetFilename(path.c_str()),
                          decode_file(read_file(path).value_or(""), hints, open.info));
}

GDALDataset* open_dataset(const std::string& path, const Locator& locator, const GdalScope& gdal) {
  if (auto* dataset = GDALDataset::Open(path.c_str(), GDAL_OF_VECTOR | GDAL_OF_VERBOSE_ERROR))
    return dataset;
  VSIStatBufL status{};
  if (locator.path.find(':') == std::string::npos && VSIStatL(locator.path.c_str(), &status) != 0) {
    fail(ErrorCode::input, "{}: no such file; check the path", locator.shown());
  }
  if (gdal.error().find("database is locked") != std::string::npos)
    fail(ErrorCode::input, "{}: another program is writing to it; save and close it there",
         locator.shown());
  fail(ErrorCode::input, "{}: cannot be opened as a vector layer ({}); check it with ogrinfo",
       locator.shown(), Locator::without_secrets(gdal.error()));
}

bool is_companion(GDALDataset& dataset, std::string_view name) {
  return std::ranges::any_of(companion_suffixes, [&](std::string_view suffix) {
    const std::string inputs =
        fmt::format("{}_inputs", name.substr(0, name.size() - suffix.size()));
    return name.ends_with(suffix) && dataset.GetLayerByName(inputs.c_str()) != nullptr;
  });
}

OGRLayer& choose_layer(GDALDataset& dataset, const Locator& locator) {
  std::vector<OGRLayer*> candidates;
  std::vector<std::string> names;
  for (OGRLayer* layer : dataset.GetLayers()) {
    if (layer->GetGeomType() == wkbNone ||
        (locator.layer.empty() && is_companion(dataset, layer->GetName())))
      continue;
    candidates.push_back(layer);
    names.emplace_back(layer->GetName());
  }
  if (!locator.layer.empty()) {
    OGRLayer* layer = dataset.GetLayerByName(locator.layer.c_str());
    if (std::ranges::count(candidates, layer) > 0) return *layer;
    fail(ErrorCode::input, "{}: has no layer '{}' with geometry; choose one of: {}",
         locator.shown(), locator.layer, listed(names));
  }
  if (candidates.size() == 1) return *candidates.front();
  if (candidates.empty())
    fail(ErrorCode::input, "{}: has no layer with geometry; check it with ogrinfo",
         locator.shown());
  fail(ErrorCode::input, "{0}: has several layers ({1}); choose one, as in '{0}|layername={2}'",
       locator.shown(), listed(names), names.front());
}

}  // namespace

OpenLayer open_layer(const Locator& locator, const Hints& hints) {
  GdalScope gdal;
  gdal.set_option("OGR_GEOJSON_MAX_OBJ_SIZE", "0");
  gdal.set_option("SHAPE_ENCODING", "");
  gdal.set_option("CPL_DEBUG", "GeoJSON");
  OpenLayer open{std::make_unique<ScratchFolder>(),
                 {nullptr, [](GDALDataset* dataset) { GDALClose(dataset); }},
                 nullptr,
                 {}};
  open.info.source = locator.shown();
  const std::string path = mended(locator, hints, open, gdal);
  open.dataset.reset(open_dataset(path, locator, gdal));
  // In an archive, the name may have been that of the file.
  const bool names_file =
      path.ends_with("}/" + locator.layer) ||
      (extension_of(locator.path) == "zip" && CPLGetBasename(path.c_str()) == locator.layer);
  open.layer = &choose_layer(*open.dataset, {locator.path, names_file ? "" : locator.layer});
  // GDAL reads some formats through on opening them, and keeps what came before a fault.
  if (const std::string_view driver = open.dataset->GetDriverName();
      !gdal.error().empty() && (driver.starts_with("GeoJSON") || driver.ends_with("KML")))
    fail(ErrorCode::input, "{}: is damaged or cut short ({}); mend it", locator.shown(),
         gdal.error());
  return open;
}

}  // namespace acetate::io
