#include "acetate/io/formats/ogr/writer.hpp"

#include <ogrsf_frmts.h>

#include "acetate/io/formats/ogr/fields.hpp"
#include "acetate/io/gdal/scope.hpp"
#include "acetate/io/text/text.hpp"

namespace acetate::io {
namespace {

bool has_word(GDALDriver& driver, const char* key, const std::string& word) {
  const char* words = driver.GetMetadataItem(key);
  return words != nullptr && fmt::format(" {} ", words).find(" " + word + " ") != std::string::npos;
}

[[noreturn]] void fail_to_write(const GdalScope& gdal, std::string_view what) {
  fail(ErrorCode::output, "cannot write {} ({}); check the free space, or write a GeoPackage", what,
       gdal.error());
}

void create_field(OGRLayer& layer, GDALDriver& driver, const Column& column, const Notify& notify) {
  const GdalScope gdal;
  OGRFieldDefn field("", OFTString);
  define_field(field, column);
  const std::string type = OGRFieldDefn::GetFieldTypeName(field.GetType());
  if (driver.GetMetadataItem(GDAL_DMD_CREATIONFIELDDATATYPES) != nullptr &&
      !has_word(driver, GDAL_DMD_CREATIONFIELDDATATYPES, type)) {
    define_field(field, {column.name, is_list(column.type) ? ColumnType::json : ColumnType::text});
    notify(fmt::format("column '{}' is written as text: {} has no type {}", column.name,
                       driver.GetDescription(), type));
  }
  if (column.type == ColumnType::date &&
      driver.GetDescription() == std::string_view("FlatGeobuf")) {
    notify(fmt::format("column '{}' reads back with a time of 00:00: FlatGeobuf has no plain dates",
                       column.name));
  }
  if (layer.CreateField(&field) != OGRERR_NONE) fail_to_write(gdal, "column '" + column.name + "'");
  for (const std::string& warning : gdal.warnings()) notify(warning);
}

}  // namespace

std::string ogr_driver_for(const std::string& output) {
  const GdalScope gdal;
  const std::string extension = lower_case(CPLGetExtension(output.c_str()));
  GDALDriverManager& drivers = *GetGDALDriverManager();
  for (int i = 0; i < drivers.GetDriverCount() && !extension.empty(); ++i) {
    GDALDriver& driver = *drivers.GetDriver(i);
    if (has_word(driver, GDAL_DCAP_VECTOR, "YES") && has_word(driver, GDAL_DCAP_CREATE, "YES") &&
        has_word(driver, GDAL_DMD_EXTENSIONS, extension)) {
      return driver.GetDescription();
    }
  }
  fail(ErrorCode::usage, "{}: no format has this extension; use .gpkg, .shp, .geojson or .fgb",
       output);
}

OGRLayer& create_ogr_layer(GDALDataset& dataset, const Table& table, const Notify& notify) {
  const GdalScope gdal;
  const bool is_geopackage = dataset.GetDriverName() == std::string_view("GPKG");
  const bool keyed = is_geopackage && table.geometry;
  CPLStringList options;
  if (keyed) {
    options.SetNameValue("FID", table.columns.front().name.c_str());
    options.SetNameValue("GEOMETRY_NAME", std::string(geometry_column).c_str());
  }
  // Given no CRS, GDAL would declare a GeoPackage's coordinates to be degrees.
  const Crs crs = table.crs || !keyed ? table.crs : Crs{R"(LOCAL_CS["Undefined Cartesian SRS"])"};
  const std::unique_ptr<OGRSpatialReference, void (*)(OGRSpatialReference*)> reference(
      crs ? crs.to_ogr().Clone() : nullptr, [](OGRSpatialReference* r) { r->Release(); });
  const auto type = table.geometry
                        ? OGR_GT_SetModifier(static_cast<OGRwkbGeometryType>(flat(*table.geometry)),
                                             has_z(*table.geometry), has_m(*table.geometry))
                        : wkbNone;
  OGRLayer* layer = dataset.CreateLayer(table.name.c_str(), reference.get(), type, options.List());
  if (layer == nullptr) fail_to_write(gdal, "layer '" + table.name + "'");
  for (const Column& column : std::span(table.columns).subspan(keyed ? 1 : 0)) {
    create_field(*layer, *dataset.GetDriver(), column, notify);
  }
  return *layer;
}

std::size_t fill_ogr_layer(OGRLayer& layer, const Table& table, const Context& context) {
  // Some formats have fields of their own first, and some hold the key apart.
  const int first_field =
      layer.GetLayerDefn()->GetFieldCount() - static_cast<int>(table.columns.size());
  const auto write_row = [&](const Batch& batch, std::size_t row) {
    OGRFeature feature(layer.GetLayerDefn());
    int field = first_field;
    for (const Value& value : batch.cells.row(row)) {
      if (field < 0) feature.SetFID(std::get<std::int64_t>(value));
      if (field >= 0) set_value(feature, field, value);
      ++field;
    }
    if (table.geometry && !batch.geometry(row).empty()) {
      const std::string_view wkb = batch.geometry(row);
      OGRGeometry* geometry = nullptr;
      OGRGeometryFactory::createFromWkb(wkb.data(), nullptr, &geometry, wkb.size());
      feature.SetGeometryDirectly(geometry);
    }
    return layer.CreateFeature(&feature) == OGRERR_NONE;
  };
  std::size_t rows = 0;
  stream(table, context, [&](const Batch& batch) {
    return [&] {
      rows += batch.size();
      const GdalScope gdal;
      for (std::size_t row = 0; row < batch.size(); ++row) {
        if (!write_row(batch, row) || !gdal.error().empty()) {
          fail_to_write(gdal, "layer '" + table.name + "'");
        }
      }
    };
  });
  return rows;
}

bool holds_several_layers(const std::string& driver) {
  return has_word(*GetGDALDriverManager()->GetDriverByName(driver.c_str()),
                  GDAL_DCAP_MULTIPLE_VECTOR_LAYERS, "YES");
}

std::vector<std::string> column_names(OGRLayer& layer) {
  const OGRFeatureDefn& definition = *layer.GetLayerDefn();
  std::vector<std::string> names;
  for (int i = 0; i < definition.GetFieldCount(); ++i)
    names.emplace_back(definition.GetFieldDefn(i)->GetNameRef());
  return names;
}

void note_inexact_driver(const std::string& driver, const Notify& notify) {
  if (driver == "FlatGeobuf" || driver == "SQLite") return;
  notify(
      fmt::format("GDAL's {} writer may round or reproject coordinates, which can make "
                  "polygons invalid; GeoPackage, Shapefile, FlatGeobuf and GeoJSON are exact",
                  driver));
}

void write_with_ogr(const std::string& driver, const std::filesystem::path& path,
                    const Table& table, const Context& context, const Notify& notify) {
  const GdalScope gdal;
  note_inexact_driver(driver, notify);
  Dataset dataset = create_dataset(driver, path);
  if (!dataset) fail_to_write(gdal, path.string());
  OGRLayer& layer = create_ogr_layer(*dataset, table, notify);
  const bool in_transaction =
      dataset->TestCapability(ODsCTransactions) != 0 && dataset->StartTransaction() == OGRERR_NONE;
  const std::size_t rows = fill_ogr_layer(layer, table, context);
  if (in_transaction) dataset->CommitTransaction();
  dataset.reset();
  if (!gdal.error().empty()) fail_to_write(gdal, path.string());

  // Some drivers drop rows that they cannot hold, or the whole file, and say nothing.
  dataset.reset(GDALDataset::Open(path.c_str(), GDAL_OF_VECTOR));
  const GIntBig found =
      dataset && dataset->GetLayerCount() > 0 ? dataset->GetLayer(0)->GetFeatureCount() : 0;
  if (rows > 0 && std::cmp_not_equal(found, rows)) {
    fail(ErrorCode::output, "{}: GDAL's {} writer kept {} of {}; write a GeoPackage", path.string(),
         driver, found, counted(rows, "row"));
  }
}

}  // namespace acetate::io
