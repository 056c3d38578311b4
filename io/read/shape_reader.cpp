#include "acetate/io/read/shape_reader.hpp"

#include "acetate/io/data/text.hpp"

namespace acetate::io {

ShapeReader::ShapeReader(Layer& layer, const OGRSpatialReference* own_crs, const Crs& target,
                         bool loose_rings)
    : layer_(layer), target_label_(target.label()), loose_rings_(loose_rings) {
  if (!layer.crs) {
    layer.notices.push_back(
        target
            ? fmt::format("{}: has no CRS; taken to be in {}", layer.label(), target_label_)
            : fmt::format("{}: has no CRS; its coordinates are used as they are", layer.label()));
  } else if (!layer.crs.is_equivalent(target)) {
    const OGRSpatialReference to = target.to_ogr();
    transformation_.reset(OGRCreateCoordinateTransformation(own_crs, &to));
    if (!transformation_) {
      fail(ErrorCode::input, "{}: PROJ knows no way from {} to {}; choose another CRS with --crs",
           layer.label(), layer.crs.label(), target_label_);
    }
    layer.notices.push_back(fmt::format("{}: reprojected from {} to {}", layer.label(),
                                        layer.crs.label(), target_label_));
  }
}

void ShapeReader::add(OGRGeometry* geometry) {
  layer_.shapes.add_feature();
  if (geometry == nullptr || geometry->IsEmpty() != 0) return;
  try {
    if (geometry->Is3D() != 0 || geometry->IsMeasured() != 0) note(with_z_or_m_);
    std::unique_ptr<OGRGeometry> linear;
    if (geometry->hasCurveGeometry() != 0) {
      if (geometry->hasCurveGeometry(TRUE) != 0) note(with_curves_);
      linear.reset(geometry->getLinearGeometry());
      if (!linear) throw Error(ErrorCode::input, "its curves cannot be linearised");
      geometry = linear.get();
    }
    if (transformation_) {
      geometry->flattenTo2D();
      if (geometry->transform(transformation_.get()) != OGRERR_NONE) {
        fail(ErrorCode::input, "it cannot be reprojected to {} (another --crs may suit it)",
             target_label_);
      }
    }
    add_part(*geometry);
  } catch (const Error& error) {
    layer_.blame(layer_.fids.size() - 1, error);
  }
}

void ShapeReader::add_part(const OGRGeometry& geometry) {
  const OGRwkbGeometryType type = wkbFlatten(geometry.getGeometryType());
  if (OGR_GT_IsSubClassOf(type, wkbPolygon) != 0) {
    add_polygon(*geometry.toPolygon());
  } else if (OGR_GT_IsSubClassOf(type, wkbGeometryCollection) != 0) {
    for (const OGRGeometry* part : *geometry.toGeometryCollection()) add_part(*part);
  } else if (OGR_GT_IsSubClassOf(type, wkbPolyhedralSurface) != 0) {
    for (const OGRPolygon* part : *geometry.toPolyhedralSurface()) add_polygon(*part);
  } else if (geometry.IsEmpty() == 0) {
    note(without_area_);
  }
}

void ShapeReader::add_polygon(const OGRPolygon& polygon) {
  Role role = Role::shell;
  for (const OGRLinearRing* ring : polygon) {
    add_ring(*ring, loose_rings_ ? Role::loose : role);
    role = Role::hole;
  }
}

void ShapeReader::add_ring(const OGRLinearRing& ring, Role role) {
  points_.resize(static_cast<std::size_t>(ring.getNumPoints()));
  if (!points_.empty()) ring.getPoints(&points_[0].x, sizeof(XY), &points_[0].y, sizeof(XY));
  if (role == Role::loose)
    std::ranges::reverse(points_);  // A shapefile has its inside on the right.
  layer_.shapes.add_ring(points_, role);
}

void ShapeReader::note(std::vector<std::uint32_t>& features) const {
  const std::uint32_t feature = layer_.shapes.feature_count() - 1;
  if (features.empty() || features.back() != feature) features.push_back(feature);
}

void ShapeReader::finish() {
  if (!without_area_.empty() && layer_.shapes.ring_count() == 0) {
    fail(ErrorCode::input, "{}: holds points or lines, not polygons; choose a polygon layer",
         layer_.label());
  }
  const auto tell = [&](const std::vector<std::uint32_t>& features, std::string_view what) {
    if (features.empty()) return;
    layer_.notices.push_back(fmt::format("{}: {} in {} ({})", layer_.label(), what,
                                         counted(features.size(), "feature"),
                                         layer_.name_features(features)));
  };
  tell(with_z_or_m_, "Z and M values dropped");
  tell(with_curves_, "curves linearised");
  tell(without_area_, "points and lines ignored");
}

}  // namespace acetate::io
