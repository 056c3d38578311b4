#include "acetate/io/reading/shape_reader.hpp"

#include "acetate/engine/layers/wkb.hpp"
#include "acetate/io/reading/reprojection.hpp"
#include "acetate/io/text/text.hpp"

namespace acetate::io {

ShapeReader::ShapeReader(Layer& layer, OGRSpatialReferenceH own_crs, const ReadOptions& options,
                         bool loose_rings)
    : layer_(layer), options_(options), loose_rings_(loose_rings) {
  layer.attributes.width = layer.columns.size();
  const std::string target = options.crs.label();
  if (!layer.crs) {
    layer.notices.push_back(
        options.crs
            ? fmt::format("{}: has no CRS; taken to be in {}; if it is not, use --input-crs",
                          layer.label(), target)
            : fmt::format(
                  "{}: has no CRS; its coordinates are used as they are; --input-crs gives it one",
                  layer.label()));
  } else if (!layer.crs.is_equivalent(options.crs)) {
    const auto from = layer.crs.to_ogr();
    transformation_.reset(OCTNewCoordinateTransformation(own_crs != nullptr ? own_crs : from.get(),
                                                         options.crs.to_ogr().get()));
    if (!transformation_) {
      fail(ErrorCode::input, "{}: PROJ knows no way from {} to {}; choose another CRS with --crs",
           layer.label(), layer.crs.label(), target);
    }
    layer.notices.push_back(
        fmt::format("{}: reprojected from {} to {}", layer.label(), layer.crs.label(), target));
  }
}

void ShapeReader::add_wkb(std::string_view wkb) {
  const bool is_plain = wkb.size() >= 9 && wkb[0] == 1 && wkb[1] >= 1 && wkb[1] <= 6 &&
                        wkb.substr(2, 3) == std::string_view("\0\0\0", 3);
  if (is_plain && !transformation_) {
    layer_.shapes.add_feature();
    const std::uint32_t rings = layer_.shapes.ring_count();
    const WkbExtras extras = detail::add_parts(layer_.shapes, wkb);
    const bool is_polygonal = wkb[1] % 3 == 0;
    if (extras.z_or_m ||
        (is_polygonal ? extras.points_or_lines : layer_.shapes.ring_count() > rings))
      throw Error(ErrorCode::input, "the geometry has a part of another type");
    return;
  }
  const OgrGeometry geometry = wkb.empty() ? nullptr : from_wkb(wkb);
  if (!wkb.empty() && !geometry) throw Error(ErrorCode::input, "GDAL cannot read the geometry");
  add(geometry.get());
}

void ShapeReader::add(OGRGeometryH geometry) {
  constexpr std::size_t batch = std::size_t{1} << 19;
  layer_.shapes.add_feature();
  try {
    if (geometry != nullptr && OGR_G_IsEmpty(geometry) == 0) add_geometry(geometry);
  } catch (const Error& error) {
    layer_.rethrow_for_feature(layer_.fids.size() - 1, error);
  }
  if (layer_.shapes.point_count() + 2 * layer_.attributes.values.size() + layer_.fids.size() >
      batch)
    flush_batch();
}

void ShapeReader::flush_batch() {
  if (!options_.on_batch) return;
  options_.on_batch(layer_);
  layer_.fids.clear();
  layer_.attributes = {layer_.columns.size()};
  layer_.shapes = {};
}

void ShapeReader::add_geometry(OGRGeometryH given) {
  OgrGeometry linear;
  if (OGR_G_HasCurveGeometry(given, FALSE) != 0) {
    const bool has_arcs = OGR_G_HasCurveGeometry(given, TRUE) != 0;
    if (has_arcs && options_.keeps_arcs && transformation_)
      throw Error(
          ErrorCode::input,
          "its arcs would be none in another CRS (put this input first, or leave out --arcs)");
    if (has_arcs && !options_.keeps_arcs) with_curves_.add(layer_.fids.back());
    if (!has_arcs || !options_.keeps_arcs) {
      linear.reset(OGR_G_GetLinearGeometry(given, 0, nullptr));
      if (!linear) throw Error(ErrorCode::input, "its curves cannot be linearised");
      if (OGR_G_IsMeasured(given) != 0 && OGR_G_IsMeasured(linear.get()) == 0)
        without_m_.add(layer_.fids.back());
    }
  }
  OGRGeometryH geometry = linear ? linear.get() : given;
  if (transformation_) reproject(geometry);
  const std::uint32_t rings = layer_.shapes.ring_count();
  add_part(geometry);
  if (layer_.shapes.ring_count() > rings &&
      (OGR_G_Is3D(geometry) != 0 || OGR_G_IsMeasured(geometry) != 0))
    with_z_or_m_.add(layer_.fids.back());
}

void ShapeReader::reproject(OGRGeometryH geometry) {
  if (!std::exchange(has_probed_, true)) {
    OGREnvelope box;
    OGR_G_GetEnvelope(geometry, &box);
    if (is_ballpark(layer_.crs, options_.crs, {box.MinX, box.MinY})) {
      layer_.notices.push_back(fmt::format(
          "{}: PROJ has only a ballpark transformation from {} to {} here, which may be off by "
          "hundreds of metres; install its grids, or reproject the layer first",
          layer_.label(), layer_.crs.label(), options_.crs.label()));
    }
  }
  if (OGR_G_Transform(geometry, transformation_.get()) != OGRERR_NONE)
    fail(ErrorCode::input, "it cannot be reprojected to {} (another --crs may suit it)",
         options_.crs.label());
}

void ShapeReader::add_part(OGRGeometryH geometry) {
  const OGRwkbGeometryType type = OGR_GT_Flatten(OGR_G_GetGeometryType(geometry));
  if (type == wkbPolygon) return add_polygon(geometry);
  if (type == wkbMultiPolygon) {
    for (int part = 0, parts = OGR_G_GetGeometryCount(geometry); part < parts; ++part)
      add_polygon(OGR_G_GetGeometryRef(geometry, part));
    return;
  }
  export_wkb(geometry, wkb_);
  detail::add_parts(layer_.shapes, wkb_);
}

void ShapeReader::add_polygon(OGRGeometryH polygon) {
  for (int ring = 0, rings = OGR_G_GetGeometryCount(polygon); ring < rings; ++ring) {
    const Role role = ring == 0 ? Role::shell : Role::hole;
    add_ring(OGR_G_GetGeometryRef(polygon, ring), loose_rings_ ? Role::loose : role);
  }
}

void ShapeReader::add_ring(OGRGeometryH ring, Role role) {
  points_.resize(static_cast<std::size_t>(OGR_G_GetPointCount(ring)));
  if (!points_.empty())
    OGR_G_GetPoints(ring, &points_[0].x, sizeof(XY), &points_[0].y, sizeof(XY), nullptr, 0);
  if (role == Role::loose)
    std::ranges::reverse(points_);  // A shapefile has its inside on the right.
  layer_.shapes.add_ring(points_, role);
}

void ShapeReader::finish() {
  flush_batch();
  const auto tell = [&](const FeatureCounter& features, std::string_view what,
                        std::string_view remedy) {
    if (features)
      layer_.notices.push_back(
          fmt::format("{}: {} in {}{}", layer_.label(), what, features.text("feature"), remedy));
  };
  tell(with_z_or_m_, "Z and M values dropped", "; only lines and points keep them");
  tell(without_m_, "M values dropped from curves", "; --arcs keeps them");
  tell(with_curves_, "curves linearised", "; --arcs keeps them");
}

}  // namespace acetate::io
