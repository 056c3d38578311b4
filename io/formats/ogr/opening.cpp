// Opens the layer that a locator names. Faults that can be repaired without guessing, such as a
// missing .shx file or GeoJSON in UTF-16, are repaired in a copy in memory. Damage to the chosen
// layer is an error, because GDAL would return only some of its features.

#include "acetate/io/formats/ogr/reader.hpp"
#include "acetate/io/gdal/handles.hpp"
#include "acetate/io/model/further_layers.hpp"
#include "acetate/io/reading/archives.hpp"
#include "acetate/io/reading/input_encoding.hpp"
#include "acetate/io/sqlite/database.hpp"

namespace acetate::io {
namespace {

/// Copies a shapefile into memory and returns the copy's path. GDAL can rebuild a missing .shx
/// file, but only beside the .shp file.
std::string copy_for_new_index(const std::string& path, const MemoryFolder& scratch,
                               GdalScope& gdal) {
  std::string copy;
  for (const char* extension : {"dbf", "prj", "cpg", "shp"}) {
    if (const auto bytes = read_file(sibling(path, extension)))
      copy = scratch.add(CPLGetBasename(path.c_str()) + std::string(".") + extension, *bytes);
  }
  gdal.set_option("SHAPE_RESTORE_SHX", "YES");
  return copy;
}

/// Throws if a .shp file is shorter than its header says. Without an index, GDAL would not notice.
void check_length(const std::string& path, const Locator& locator) {
  std::size_t words = 0;
  for (const char byte : read_file(path, 24, 4).value_or(""))
    words = words << 8 | static_cast<unsigned char>(byte);
  if (words > 0 && read_file(path, 2 * words - 1, 1).value_or("").empty())
    fail(ErrorCode::input, "{}: is cut short, and has no .shx; copy it again", locator.shown());
}

std::string repaired_path(const Locator& locator, const OpenOptions& open_options, OpenLayer& open,
                          GdalScope& gdal) {
  std::string path = resolve_archive(locator);
  const std::string extension = extension_of(path);
  if (extension == "shp" && !sibling(path, "shp").empty() && sibling(path, "shx").empty()) {
    check_length(path, locator);
    return copy_for_new_index(path, *open.repaired_files, gdal);
  }
  const auto bom = extension == "geojson" || extension == "json"
                       ? detect_byte_order_mark(read_file(path, 0, 64).value_or(""))
                       : std::nullopt;
  if (!bom || bom->encoding == std::string_view("UTF-8")) return path;
  return open.repaired_files->add(
      CPLGetFilename(path.c_str()),
      decode_file(read_file(path).value_or(""), open_options, open.info));
}

/// Rolls back the journal that a killed writer left, which only a writable connection can do.
void recover_database(const std::string& path, const Locator& locator) {
  Database database(path, Database::Mode::write, ErrorCode::input,
                    locator.shown() + ": has an unfinished transaction, which cannot be undone");
  database.share({});
  static_cast<void>(database.is_database());
}

Dataset open_any(const std::string& path, const Locator& locator, GdalScope& gdal) {
  if (Dataset dataset = open_dataset(path)) return dataset;
  if (gdal.error().find("readonly database") != std::string::npos) {
    recover_database(path, locator);
    gdal.clear();
    if (Dataset dataset = open_dataset(path)) return dataset;
  }
  VSIStatBufL status{};
  if (locator.path.find(':') == std::string::npos && VSIStatL(locator.path.c_str(), &status) != 0) {
    fail(ErrorCode::input, "{}: no such file; check the path{}", locator.shown(),
         locator.path.find('|') == std::string::npos
             ? ""
             : ", and write a layer as 'FILE|layername=NAME'");
  }
  if (gdal.error().find("database is locked") != std::string::npos)
    fail(ErrorCode::input, "{}: another program is writing to it; save and close it there",
         locator.shown());
  fail(ErrorCode::input, "{}: cannot be opened as a vector layer ({}); check it with ogrinfo",
       locator.shown(), without_secrets(gdal.error()));
}

bool is_further_layer(const Dataset& dataset, std::string_view name) {
  return std::ranges::any_of(further_layer_suffixes, [&](std::string_view suffix) {
    const std::string inputs =
        fmt::format("{}_inputs", name.substr(0, name.size() - suffix.size()));
    return name.ends_with(suffix) && find_layer(dataset, inputs) != nullptr;
  });
}

void refuse_damage(const Locator& locator, const std::string& fault) {
  if (fault.empty()) return;
  fail(ErrorCode::input, "{}: is damaged, cut short or incomplete ({}); mend it, or copy it again",
       locator.shown(), without_secrets(fault));
}

void note_other_damage(LayerInfo& info, const std::string& fault) {
  if (fault.empty()) return;
  info.notices.push_back(
      fmt::format("{}: GDAL reports a fault in it: {}", info.source, without_secrets(fault)));
}

/// Whether a fault in one layer leaves the other layers whole. For most other formats, GDAL parses
/// the entire file on opening it, and keeps only what came before a fault.
bool has_separate_layers(const Dataset& dataset) {
  constexpr std::array<std::string_view, 4> drivers = {"GPKG", "SQLite", "OpenFileGDB", "OGR_VRT"};
  const std::string driver = driver_of(dataset);
  VSIStatBufL status{};
  return std::ranges::count(drivers, driver) > 0 ||
         (VSIStatL(GDALGetDescription(dataset.get()), &status) == 0 && VSI_ISDIR(status.st_mode));
}

OGRLayerH choose_layer(const Dataset& dataset, const Locator& locator, GdalScope& gdal,
                       LayerInfo& info) {
  if (!locator.layer.empty()) {
    OGRLayerH layer = GDALDatasetGetLayerByName(dataset.get(), locator.layer.c_str());
    if (layer == nullptr) gdal.take_error();
    if (layer != nullptr && OGR_L_GetGeomType(layer) != wkbNone) return layer;
    refuse_damage(locator, gdal.error());
  }
  std::vector<OGRLayerH> candidates;
  std::vector<std::string> names;
  std::string own_fault;
  std::string other_fault;
  for (OGRLayerH layer : layers_of(dataset)) {
    const bool is_candidate =
        OGR_L_GetGeomType(layer) != wkbNone &&
        !(locator.layer.empty() && is_further_layer(dataset, OGR_L_GetName(layer)));
    if (!gdal.error().empty()) (is_candidate ? own_fault : other_fault) = gdal.take_error();
    if (!is_candidate) continue;
    candidates.push_back(layer);
    names.emplace_back(OGR_L_GetName(layer));
  }
  if (!locator.layer.empty()) {
    fail(ErrorCode::input, "{}: has no layer '{}' with geometry{}; choose one of: {}",
         locator.shown(), locator.layer, did_you_mean(locator.layer, names), listed(names));
  }
  if (candidates.size() < 2) refuse_damage(locator, candidates.empty() ? other_fault : own_fault);
  // The user may have meant the layer that cannot be opened, unless its table was dropped.
  if (!other_fault.empty() && other_fault.find("no such table") == std::string::npos) {
    fail(ErrorCode::input,
         "{0}: one of its layers is damaged ({1}); "
         "mend it, or choose another, as in '{0}|layername={2}'",
         locator.shown(), without_secrets(other_fault), names.front());
  }
  note_other_damage(info, other_fault);
  if (candidates.size() == 1) return candidates.front();
  if (candidates.empty())
    fail(ErrorCode::input, "{}: has no layer with geometry; check it with ogrinfo",
         locator.shown());
  fail(ErrorCode::input, "{0}: has several layers ({1}); choose one, as in '{0}|layername={2}'",
       locator.shown(), listed(names), names.front());
}

}  // namespace

void note_warnings(const GdalScope& gdal, const std::string& source,
                   std::vector<std::string>& notices) {
  for (const std::string& warning : gdal.warnings()) {
    // A shapefile's rings are read unsorted on purpose.
    if (warning.find("Simple Geometry") != std::string::npos) continue;
    notices.push_back(fmt::format("{}: GDAL warns: {}", source, without_secrets(warning)));
  }
}

OpenLayer open_layer(const Locator& locator, const OpenOptions& open_options) {
  GdalScope gdal;
  gdal.set_option("OGR_GEOJSON_MAX_OBJ_SIZE", "0");
  gdal.set_option("SHAPE_ENCODING", "");
  gdal.set_option("CPL_DEBUG", "GeoJSON");
  OpenLayer open{std::make_unique<MemoryFolder>(), nullptr, nullptr, {}};
  open.info.source = locator.shown();
  const std::string path = repaired_path(locator, open_options, open, gdal);
  open.dataset = open_any(path, locator, gdal);
  // For an archive, the layer name may have served to choose the file within it.
  const bool names_file =
      path.ends_with("}/" + locator.layer) ||
      (extension_of(locator.path) == "zip" && CPLGetBasename(path.c_str()) == locator.layer);
  const Locator chosen{locator.path, names_file ? "" : locator.layer};
  if (!has_separate_layers(open.dataset)) refuse_damage(locator, gdal.error());
  note_other_damage(open.info, gdal.take_error());
  open.layer = choose_layer(open.dataset, chosen, gdal, open.info);
  // Some drivers open a layer only when asked about it.
  column_names(open.layer);
  refuse_damage(locator, gdal.error());
  note_warnings(gdal, open.info.source, open.info.notices);
  return open;
}

}  // namespace acetate::io
