#include "acetate/io/reading/shape_reader.hpp"

#include "acetate/engine/layers/wkb.hpp"
#include "acetate/io/reading/reprojection.hpp"
#include "acetate/io/text/text.hpp"

namespace acetate::io {

ShapeReader::ShapeReader(Layer& layer, const OGRSpatialReference* own_crs, const Reading& how,
                         bool loose_rings)
    : layer_(layer), how_(how), loose_rings_(loose_rings) {
  layer.attributes.width = layer.columns.size();
  const std::string target = how.crs.label();
  if (!layer.crs) {
    layer.notices.push_back(
        how.crs
            ? fmt::format("{}: has no CRS; taken to be in {}; if it is not, use --input-crs",
                          layer.label(), target)
            : fmt::format(
                  "{}: has no CRS; its coordinates are used as they are; --input-crs gives it one",
                  layer.label()));
  } else if (!layer.crs.is_equivalent(how.crs)) {
    const OGRSpatialReference to = how.crs.to_ogr();
    const OGRSpatialReference from = own_crs != nullptr ? *own_crs : layer.crs.to_ogr();
    transformation_.reset(OGRCreateCoordinateTransformation(&from, &to));
    if (!transformation_) {
      fail(ErrorCode::input, "{}: PROJ knows no way from {} to {}; choose another CRS with --crs",
           layer.label(), layer.crs.label(), target);
    }
    layer.notices.push_back(
        fmt::format("{}: reprojected from {} to {}", layer.label(), layer.crs.label(), target));
  }
}

void ShapeReader::add(OGRGeometry* geometry) {
  constexpr std::size_t batch = std::size_t{1} << 19;
  layer_.shapes.add_feature();
  try {
    if (geometry != nullptr && geometry->IsEmpty() == 0) add_geometry(*geometry);
  } catch (const Error& error) {
    layer_.blame(layer_.fids.size() - 1, error);
  }
  if (layer_.shapes.point_count() + 2 * layer_.attributes.values.size() + layer_.fids.size() >
      batch)
    drain();
}

void ShapeReader::drain() {
  if (!how_.drain) return;
  how_.drain(layer_);
  layer_.fids.clear();
  layer_.attributes = {layer_.columns.size()};
  layer_.shapes = {};
}

void ShapeReader::add_geometry(OGRGeometry& given) {
  std::unique_ptr<OGRGeometry> linear;
  if (given.hasCurveGeometry() != 0) {
    const bool has_arcs = given.hasCurveGeometry(TRUE) != 0;
    if (has_arcs && how_.keeps_arcs && transformation_)
      throw Error(
          ErrorCode::input,
          "its arcs would be none in another CRS (put this input first, or leave out --arcs)");
    if (has_arcs && !how_.keeps_arcs) with_curves_.add(layer_.fids.back());
    if (!has_arcs || !how_.keeps_arcs) {
      linear.reset(given.getLinearGeometry());
      if (!linear) throw Error(ErrorCode::input, "its curves cannot be linearised");
      if (given.IsMeasured() != 0 && linear->IsMeasured() == 0) without_m_.add(layer_.fids.back());
    }
  }
  OGRGeometry& geometry = linear ? *linear : given;
  if (transformation_) reproject(geometry);
  const std::uint32_t rings = layer_.shapes.ring_count();
  add_part(geometry);
  if (layer_.shapes.ring_count() > rings && (geometry.Is3D() != 0 || geometry.IsMeasured() != 0))
    with_z_or_m_.add(layer_.fids.back());
}

void ShapeReader::reproject(OGRGeometry& geometry) {
  if (!std::exchange(has_probed_, true)) {
    OGREnvelope box;
    geometry.getEnvelope(&box);
    if (is_ballpark(layer_.crs, how_.crs, {box.MinX, box.MinY})) {
      layer_.notices.push_back(fmt::format(
          "{}: PROJ has only a ballpark transformation from {} to {} here, which may be off by "
          "hundreds of metres; install its grids, or reproject the layer first",
          layer_.label(), layer_.crs.label(), how_.crs.label()));
    }
  }
  if (geometry.transform(transformation_.get()) != OGRERR_NONE)
    fail(ErrorCode::input, "it cannot be reprojected to {} (another --crs may suit it)",
         how_.crs.label());
}

void ShapeReader::add_part(const OGRGeometry& geometry) {
  const OGRwkbGeometryType type = wkbFlatten(geometry.getGeometryType());
  if (type == wkbPolygon) return add_polygon(*geometry.toPolygon());
  if (type == wkbMultiPolygon) {
    for (const OGRPolygon* part : *geometry.toMultiPolygon()) add_polygon(*part);
    return;
  }
  wkb_.resize(geometry.WkbSize());
  geometry.exportToWkb(wkbNDR, reinterpret_cast<unsigned char*>(wkb_.data()), wkbVariantIso);
  detail::add_parts(layer_.shapes, wkb_);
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

void ShapeReader::finish() {
  drain();
  const auto tell = [&](const Tally& features, std::string_view what, std::string_view remedy) {
    if (features)
      layer_.notices.push_back(
          fmt::format("{}: {} in {}{}", layer_.label(), what, features.text("feature"), remedy));
  };
  tell(with_z_or_m_, "Z and M values dropped", "; only lines and points keep them");
  tell(without_m_, "M values dropped from curves", "; --arcs keeps them");
  tell(with_curves_, "curves linearised", "; --arcs keeps them");
}

}  // namespace acetate::io
