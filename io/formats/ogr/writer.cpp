#include "acetate/io/formats/ogr/writer.hpp"

#include "acetate/io/formats/ogr/fields.hpp"
#include "acetate/io/gdal/virtual_files.hpp"
#include "acetate/io/text/text.hpp"

namespace acetate::io {
namespace {

std::string metadata_item(GDALDriverH driver, const char* key) {
  return text_of(GDALGetMetadataItem(driver, key, nullptr));
}

[[noreturn]] void fail_to_write(const GdalScope& gdal, std::string_view what) {
  fail(ErrorCode::output, "cannot write {} ({}); check the free space, or write a GeoPackage", what,
       gdal.error());
}

void create_field(OGRLayerH layer, const std::string& driver, const Column& column,
                  const Notify& notify) {
  const GdalScope gdal;
  FieldDefinition field = field_of(column);
  const std::string type = OGR_GetFieldTypeName(OGR_Fld_GetType(field.get()));
  const std::string types =
      metadata_item(GDALGetDriverByName(driver.c_str()), GDAL_DMD_CREATIONFIELDDATATYPES);
  if (!types.empty() && !has_word(types, type)) {
    field = field_of({column.name, is_list(column.type) ? ColumnType::json : ColumnType::text});
    notify(fmt::format("column '{}' is written as text: {} has no type {}", column.name, driver,
                       type));
  }
  if (column.type == ColumnType::date && driver == "FlatGeobuf") {
    notify(fmt::format("column '{}' reads back with a time of 00:00: FlatGeobuf has no plain dates",
                       column.name));
  }
  if (OGR_L_CreateField(layer, field.get(), TRUE) != OGRERR_NONE)
    fail_to_write(gdal, "column '" + column.name + "'");
  for (const std::string& warning : gdal.warnings()) notify(warning);
}

}  // namespace

std::string ogr_driver_for(const std::string& output) {
  const GdalScope gdal;
  for (int i = 0; i < GDALGetDriverCount(); ++i) {
    GDALDriverH driver = GDALGetDriver(i);
    if (metadata_item(driver, GDAL_DCAP_VECTOR) == "YES" &&
        metadata_item(driver, GDAL_DCAP_CREATE) == "YES" &&
        has_word(metadata_item(driver, GDAL_DMD_EXTENSIONS), extension_of(output)))
      return GDALGetDriverShortName(driver);
  }
  fail(ErrorCode::usage, "{}: no format has this extension; use .gpkg, .shp, .geojson or .fgb",
       output);
}

OGRLayerH create_ogr_layer(const Dataset& dataset, const Table& table, const Notify& notify) {
  const GdalScope gdal;
  const bool keyed = driver_of(dataset) == "GPKG" && table.geometry;
  std::string key = "FID=" + table.columns.front().name;
  std::string geometry = fmt::format("GEOMETRY_NAME={}", geometry_column);
  std::array<char*, 3> options = {key.data(), geometry.data(), nullptr};
  // Given no CRS, GDAL would declare a GeoPackage's coordinates to be degrees.
  const Crs crs = table.crs || !keyed ? table.crs : Crs{R"(LOCAL_CS["Undefined Cartesian SRS"])"};
  const auto type = table.geometry
                        ? OGR_GT_SetModifier(static_cast<OGRwkbGeometryType>(flat(*table.geometry)),
                                             has_z(*table.geometry), has_m(*table.geometry))
                        : wkbNone;
  OGRLayerH layer =
      GDALDatasetCreateLayer(dataset.get(), table.name.c_str(), crs ? crs.to_ogr().get() : nullptr,
                             type, keyed ? options.data() : nullptr);
  if (layer == nullptr) fail_to_write(gdal, "layer '" + table.name + "'");
  for (const Column& column : std::span(table.columns).subspan(keyed ? 1 : 0)) {
    create_field(layer, driver_of(dataset), column, notify);
  }
  return layer;
}

std::size_t fill_ogr_layer(OGRLayerH layer, const Table& table, const Context& context) {
  // Some formats put fields of their own first. Others store the key as the fid, which makes this
  // -1.
  const int first_field =
      OGR_FD_GetFieldCount(OGR_L_GetLayerDefn(layer)) - static_cast<int>(table.columns.size());
  const auto write_row = [&](const Batch& batch, std::size_t row) {
    const OgrFeature feature(OGR_F_Create(OGR_L_GetLayerDefn(layer)));
    int field = first_field;
    for (const Value& value : batch.attributes.row(row)) {
      if (field < 0) OGR_F_SetFID(feature.get(), std::get<std::int64_t>(value));
      if (field >= 0) set_value(feature.get(), field, value);
      ++field;
    }
    if (table.geometry && !batch.geometry(row).empty())
      OGR_F_SetGeometryDirectly(feature.get(), from_wkb(batch.geometry(row)).release());
    return OGR_L_CreateFeature(layer, feature.get()) == OGRERR_NONE;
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
  return metadata_item(GDALGetDriverByName(driver.c_str()), GDAL_DCAP_MULTIPLE_VECTOR_LAYERS) ==
         "YES";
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
  OGRLayerH layer = create_ogr_layer(dataset, table, notify);
  const bool in_transaction = GDALDatasetTestCapability(dataset.get(), ODsCTransactions) != 0 &&
                              GDALDatasetStartTransaction(dataset.get(), FALSE) == OGRERR_NONE;
  const std::size_t rows = fill_ogr_layer(layer, table, context);
  if (in_transaction) GDALDatasetCommitTransaction(dataset.get());
  dataset.reset();
  if (!gdal.error().empty()) fail_to_write(gdal, path.string());

  // Some drivers drop rows that they cannot hold, or the whole file, and say nothing.
  dataset = open_dataset(path);
  const std::vector<OGRLayerH> layers = layers_of(dataset);
  const GIntBig found = layers.empty() ? 0 : OGR_L_GetFeatureCount(layers[0], TRUE);
  if (rows > 0 && std::cmp_not_equal(found, rows)) {
    fail(ErrorCode::output, "{}: GDAL's {} writer kept {} of {}; write a GeoPackage", path.string(),
         driver, found, counted(rows, "row"));
  }
}

}  // namespace acetate::io
