#pragma once

#include "acetate/io/gdal/handles.hpp"
#include "acetate/io/reading/reader.hpp"

namespace acetate::io {

/// Turns the geometries of a layer into its shapes, in the job's CRS, and notes what that changes.
class ShapeReader {
 public:
  /// `own_crs`, if not null, is the layer's as GDAL has it, which knows the order of its axes.
  /// With `loose_rings`, the polygons of a multipolygon are really a shapefile's unsorted rings.
  ShapeReader(Layer& layer, OGRSpatialReferenceH own_crs, const ReadOptions& options,
              bool loose_rings);

  /// Adds the feature whose fid and values were pushed last. The geometry may be null, and may be
  /// changed.
  void add(OGRGeometryH geometry);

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
