#pragma once

// Owning handles and small helpers for GDAL's C API. Unlike the C++ API, the C API is stable across
// versions and compilers, so the program can run with a GDAL that it was not built against.

#include <cpl_conv.h>
#include <gdal.h>
#include <ogr_api.h>
#include <ogr_srs_api.h>

#include <memory>
#include <string>
#include <vector>

#include "acetate/io/gdal/scope.hpp"

namespace acetate::io {

template <auto destroy>
struct DestroyWith {
  void operator()(auto* handle) const { destroy(handle); }
};

template <class Handle, auto destroy>
using Owned = std::unique_ptr<std::remove_pointer_t<Handle>, DestroyWith<destroy>>;

using Dataset = Owned<GDALDatasetH, GDALClose>;
using OgrFeature = Owned<OGRFeatureH, OGR_F_Destroy>;
using OgrGeometry = Owned<OGRGeometryH, OGR_G_DestroyGeometry>;
using SpatialReference = Owned<OGRSpatialReferenceH, OSRRelease>;

/// GDAL gives a null pointer where it has no text.
inline std::string text_of(const char* text) { return text != nullptr ? text : ""; }

// `create_dataset` and `open_dataset` return null on failure. The `GdalScope` has the reason.
Dataset create_dataset(const std::string& driver, const std::string& path);

/// If `driver` is empty, any vector driver may open the dataset.
Dataset open_dataset(const std::string& path, const std::string& driver = {},
                     bool for_update = false);

std::string driver_of(const Dataset& dataset);
std::vector<OGRLayerH> layers_of(const Dataset& dataset);

/// Returns null if there is no such layer, and suppresses the error that some drivers report.
OGRLayerH find_layer(const Dataset& dataset, const std::string& name);

std::vector<std::string> column_names(OGRLayerH layer);

/// Returns null if the layer is empty.
OgrFeature first_feature(OGRLayerH layer);

/// Calls `visit(feature)` for each feature that passes the layer's filters.
template <class Visit>
void for_each_feature(OGRLayerH layer, Visit visit) {
  OGR_L_ResetReading(layer);
  while (const OgrFeature feature{OGR_L_GetNextFeature(layer)}) visit(feature);
}

// Each returns the value of a column, which is empty or zero if there is no such feature or column.
std::string text_in(const OgrFeature& feature, const char* column);
std::int64_t integer_in(const OgrFeature& feature, const char* column);
double real_in(const OgrFeature& feature, const char* column);

/// The id of a result's row, which some formats keep as a column and others as the fid.
std::int64_t face_id_of(const OgrFeature& feature);

/// Returns null if GDAL cannot read the WKB.
OgrGeometry from_wkb(std::string_view wkb);

/// Overwrites `wkb` with the geometry as little-endian ISO WKB.
void export_wkb(OGRGeometryH geometry, std::string& wkb);

}  // namespace acetate::io
