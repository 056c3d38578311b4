#pragma once

#include <ogr_geometry.h>

#include "acetate/io/read/layer.hpp"

namespace acetate::io {

/// Turns the geometries of a layer into its shapes, in the job's CRS, and notes what that changes.
class ShapeReader {
 public:
  /// With `loose_rings`, the polygons of a multipolygon are really a shapefile's unsorted rings.
  ShapeReader(Layer& layer, const OGRSpatialReference* own_crs, const Crs& target,
              bool loose_rings);

  /// Adds the feature whose fid was pushed last. The geometry may be null, and may be changed.
  void add(OGRGeometry* geometry);

  void finish();

 private:
  void add_part(const OGRGeometry& geometry);
  void add_polygon(const OGRPolygon& polygon);
  void add_ring(const OGRLinearRing& ring, Role role);
  void note(std::vector<std::uint32_t>& features) const;

  Layer& layer_;
  std::string target_label_;
  std::unique_ptr<OGRCoordinateTransformation> transformation_;
  bool loose_rings_;
  std::vector<XY> points_;

  std::vector<std::uint32_t> with_z_or_m_;
  std::vector<std::uint32_t> with_curves_;
  std::vector<std::uint32_t> without_area_;
};

}  // namespace acetate::io
