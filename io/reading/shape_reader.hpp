#pragma once

#include <ogr_geometry.h>

#include "acetate/io/reading/reader.hpp"

namespace acetate::io {

/// Turns the geometries of a layer into its shapes, in the job's CRS, and notes what that changes.
class ShapeReader {
 public:
  /// `own_crs`, if not null, is the layer's as GDAL has it, which knows the order of its axes.
  /// With `loose_rings`, the polygons of a multipolygon are really a shapefile's unsorted rings.
  ShapeReader(Layer& layer, const OGRSpatialReference* own_crs, const Reading& how,
              bool loose_rings);

  /// Adds the feature whose fid and values were pushed last. The geometry may be null, and may be
  /// changed.
  void add(OGRGeometry* geometry);

  void finish();

 private:
  void add_geometry(OGRGeometry& given);
  void reproject(OGRGeometry& geometry);
  void drain();
  void add_part(const OGRGeometry& geometry);
  void add_polygon(const OGRPolygon& polygon);
  void add_ring(const OGRLinearRing& ring, Role role);

  Layer& layer_;
  const Reading& how_;
  std::unique_ptr<OGRCoordinateTransformation> transformation_;
  bool has_probed_ = false;
  bool loose_rings_;
  std::vector<XY> points_;
  std::string wkb_;

  Tally with_z_or_m_;
  Tally with_curves_;
  Tally without_m_;
};

}  // namespace acetate::io
