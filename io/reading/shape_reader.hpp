#pragma once

#include "acetate/io/gdal/handles.hpp"
#include "acetate/io/reading/reader.hpp"

namespace acetate::io {

/// Converts OGR geometries to a layer's shapes in the job's CRS, and adds a notice for each kind of
/// change, such as reprojection or dropped Z values.
class ShapeReader {
 public:
  /// `own_crs`, if not null, is GDAL's object for the layer's CRS, which knows the axis order of
  /// the data. With `loose_rings`, the polygons of a multipolygon are really a shapefile's rings,
  /// not yet sorted into shells and holes.
  ShapeReader(Layer& layer, OGRSpatialReferenceH own_crs, const ReadOptions& options,
              bool loose_rings);

  /// Adds the geometry of the feature whose fid and attributes were appended to the layer last. The
  /// geometry may be null, and may be modified.
  void add(OGRGeometryH geometry);

  /// The same for a geometry in WKB, which may be empty. Plain ones are read without GDAL.
  void add_wkb(std::string_view wkb);

  void finish();

 private:
  void add_geometry(OGRGeometryH given);
  void reproject(OGRGeometryH geometry);
  void flush_batch();
  void add_part(OGRGeometryH geometry);
  void add_polygon(OGRGeometryH polygon);
  void add_ring(OGRGeometryH ring, Role role);

  Layer& layer_;
  const ReadOptions& options_;
  Owned<OGRCoordinateTransformationH, OCTDestroyCoordinateTransformation> transformation_;
  bool has_probed_ = false;
  bool loose_rings_;
  std::vector<XY> points_;
  std::string wkb_;

  FeatureCounter with_z_or_m_;
  FeatureCounter with_curves_;
  FeatureCounter without_m_;
};

}  // namespace acetate::io
