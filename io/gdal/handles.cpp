#include "acetate/io/gdal/handles.hpp"

#include <array>

namespace acetate::io {

namespace {

template <class T, class Get>
T value_in(const OgrFeature& feature, const char* column, Get get) {
  const int field = feature ? OGR_F_GetFieldIndex(feature.get(), column) : -1;
  return field < 0 ? T() : T(get(feature.get(), field));
}

}  // namespace

Dataset create_dataset(const std::string& driver, const std::string& path) {
  return Dataset(
      GDALCreate(GDALGetDriverByName(driver.c_str()), path.c_str(), 0, 0, 0, GDT_Unknown, nullptr));
}

Dataset open_dataset(const std::string& path, const std::string& driver, bool for_update) {
  const std::array<const char*, 2> drivers = {driver.c_str(), nullptr};
  const unsigned flags =
      GDAL_OF_VECTOR | GDAL_OF_VERBOSE_ERROR | (for_update ? GDAL_OF_UPDATE : 0U);
  return Dataset(
      GDALOpenEx(path.c_str(), flags, driver.empty() ? nullptr : drivers.data(), nullptr, nullptr));
}

std::string driver_of(const Dataset& dataset) {
  return GDALGetDriverShortName(GDALGetDatasetDriver(dataset.get()));
}

std::vector<OGRLayerH> layers_of(const Dataset& dataset) {
  std::vector<OGRLayerH> layers;
  for (int i = 0; dataset && i < GDALDatasetGetLayerCount(dataset.get()); ++i)
    layers.push_back(GDALDatasetGetLayer(dataset.get(), i));
  return layers;
}

OGRLayerH find_layer(const Dataset& dataset, const std::string& name) {
  const GdalScope absence_is_no_error;
  return dataset ? GDALDatasetGetLayerByName(dataset.get(), name.c_str()) : nullptr;
}

std::vector<std::string> column_names(OGRLayerH layer) {
  OGRFeatureDefnH definition = OGR_L_GetLayerDefn(layer);
  std::vector<std::string> names;
  for (int i = 0; i < OGR_FD_GetFieldCount(definition); ++i)
    names.emplace_back(OGR_Fld_GetNameRef(OGR_FD_GetFieldDefn(definition, i)));
  return names;
}

OgrFeature first_feature(OGRLayerH layer) {
  OgrFeature feature(OGR_L_GetNextFeature(layer));
  OGR_L_ResetReading(layer);  // A database's layer would otherwise keep its lock.
  return feature;
}

std::string text_in(const OgrFeature& feature, const char* column) {
  return value_in<std::string>(feature, column, OGR_F_GetFieldAsString);
}

std::int64_t integer_in(const OgrFeature& feature, const char* column) {
  return value_in<std::int64_t>(feature, column, OGR_F_GetFieldAsInteger64);
}

double real_in(const OgrFeature& feature, const char* column) {
  return value_in<double>(feature, column, OGR_F_GetFieldAsDouble);
}

std::int64_t face_id_of(const OgrFeature& feature) {
  return OGR_F_GetFieldIndex(feature.get(), "face_id") < 0 ? OGR_F_GetFID(feature.get())
                                                           : integer_in(feature, "face_id");
}

OgrGeometry from_wkb(std::string_view wkb) {
  OGRGeometryH geometry = nullptr;
  OGR_G_CreateFromWkbEx(wkb.data(), nullptr, &geometry, wkb.size());
  return OgrGeometry(geometry);
}

void export_wkb(OGRGeometryH geometry, std::string& wkb) {
  wkb.resize(OGR_G_WkbSizeEx(geometry));
  OGR_G_ExportToIsoWkb(geometry, wkbNDR, reinterpret_cast<unsigned char*>(wkb.data()));
}

}  // namespace acetate::io
