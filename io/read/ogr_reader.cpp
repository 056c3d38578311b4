#include "acetate/io/read/ogr_reader.hpp"

#include <ogrsf_frmts.h>

#include <set>

#include "acetate/io/data/companions.hpp"
#include "acetate/io/data/gdal.hpp"
#include "acetate/io/data/text.hpp"
#include "acetate/io/read/shape_reader.hpp"

namespace acetate::io {
namespace {

void lift_limits(GdalScope& gdal) { gdal.set_option("OGR_GEOJSON_MAX_OBJ_SIZE", "0"); }

/// For a zip file: the folder in it that has the shapefiles, or else its top.
std::string within_zip(const std::string& path) {
  if (!lower_case(path).ends_with(".zip") || path.starts_with("/vsi")) return path;
  const std::string top = "/vsizip/" + path;
  const CPLStringList names(VSIReadDirRecursive(top.c_str()));
  std::set<std::string> folders;
  for (int i = 0; i < names.size(); ++i) {
    const std::string name = lower_case(names[i]);
    if (name.ends_with(".shp") && !name.starts_with("__macosx"))
      folders.insert(CPLGetPath(names[i]));
  }
  return folders.size() == 1 ? top + "/" + *folders.begin() : top;
}

GDALDatasetUniquePtr open_dataset(const Locator& locator, const GdalScope& gdal) {
  GDALDatasetUniquePtr dataset(
      GDALDataset::Open(within_zip(locator.path).c_str(), GDAL_OF_VECTOR | GDAL_OF_VERBOSE_ERROR));
  if (dataset) return dataset;
  VSIStatBufL status{};
  if (locator.path.find(':') == std::string::npos && VSIStatL(locator.path.c_str(), &status) != 0) {
    fail(ErrorCode::input, "{}: no such file; check the path", locator.shown());
  }
  fail(ErrorCode::input, "{}: cannot be opened as a vector layer ({}); check it with ogrinfo",
       locator.shown(), Locator::without_secrets(gdal.error()));
}

bool is_companion(GDALDataset& dataset, std::string_view name) {
  return std::ranges::any_of(companion_suffixes, [&](std::string_view suffix) {
    return name.ends_with(suffix) &&
           dataset.GetLayerByName(
               fmt::format("{}_inputs", name.substr(0, name.size() - suffix.size())).c_str()) !=
               nullptr;
  });
}

OGRLayer& choose_layer(GDALDataset& dataset, const Locator& locator) {
  std::vector<OGRLayer*> candidates;
  std::vector<std::string> names;
  const auto collect = [&](auto is_candidate) {
    for (OGRLayer* layer : dataset.GetLayers()) {
      if (!is_candidate(*layer)) continue;
      candidates.push_back(layer);
      names.emplace_back(layer->GetName());
    }
  };
  const auto has_geometry = [](OGRLayer& layer) { return layer.GetGeomType() != wkbNone; };
  if (!locator.layer.empty()) {
    OGRLayer* layer = dataset.GetLayerByName(locator.layer.c_str());
    if (layer != nullptr && has_geometry(*layer)) return *layer;
    collect(has_geometry);
    fail(ErrorCode::input, "{}: has no layer '{}' with geometry; choose one of: {}",
         locator.shown(), locator.layer, listed(names));
  }
  collect([&](OGRLayer& layer) {
    return has_geometry(layer) && !is_companion(dataset, layer.GetName());
  });
  if (candidates.size() == 1) return *candidates.front();
  if (candidates.empty()) {
    fail(ErrorCode::input, "{}: has no layer with geometry; check it with ogrinfo",
         locator.shown());
  }
  fail(ErrorCode::input, "{0}: has several layers ({1}); choose one, as in '{0}|layername={2}'",
       locator.shown(), listed(names), names.front());
}

class OgrReader : public Reader {
 public:
  explicit OgrReader(const Locator& locator) : open_(open_layer(locator)), source_(open_.layer) {
    const GdalScope gdal;
    info_ = {locator.shown(), source_->GetName(), Crs::of(source_->GetSpatialRef()), {}};
    const OGRFeatureDefn& definition = *source_->GetLayerDefn();
    for (int i = 0; i < definition.GetFieldCount(); ++i) {
      info_.columns.push_back(column_of(*definition.GetFieldDefn(i)));
    }
  }

  [[nodiscard]] const LayerInfo& info() const override { return info_; }

  Layer read(const Reading& how, const Context& context) override {
    GdalScope gdal;
    lift_limits(gdal);
    // GDAL takes minutes to sort many rings into shells and holes. The sweep does it for nothing.
    const bool loose_rings = open_.dataset->GetDriverName() == std::string_view("ESRI Shapefile") &&
                             wkbFlatten(source_->GetGeomType()) == wkbPolygon;
    if (loose_rings) gdal.set_option("OGR_ORGANIZE_POLYGONS", "SKIP");

    Layer layer{info_};
    if (loose_rings && info_.columns.empty()) {
      layer.notices.push_back(info_.label() +
                              ": has no attributes; its .dbf may be missing or damaged");
    }
    layer.attributes.width = info_.columns.size();
    ShapeReader shapes(layer, source_->GetSpatialRef(), how, loose_rings);
    const auto expected = static_cast<double>(source_->GetFeatureCount(FALSE));
    gdal.forget();
    while (const OGRFeatureUniquePtr feature = next_feature(layer, gdal)) {
      const auto count = static_cast<std::int64_t>(layer.fids.size());
      if (count % 256 == 0)
        context.report("read", static_cast<double>(count) / std::max(expected, 1.0));
      layer.fids.push_back(feature->GetFID() == OGRNullFID ? count : feature->GetFID());
      for (std::size_t c = 0; c < info_.columns.size(); ++c) {
        layer.attributes.values.push_back(
            get_value(*feature, static_cast<int>(c), info_.columns[c].type, layer.attributes.text));
      }
      shapes.add(feature->GetGeometryRef());
    }
    shapes.finish();
    for (const std::string& warning : gdal.warnings()) {
      if (loose_rings && warning.find("Simple Geometry") != std::string::npos) continue;
      layer.notices.push_back(fmt::format("{}: GDAL warns: {}", info_.label(), warning));
    }
    return layer;
  }

 private:
  /// GDAL returns null both at the end and on a failure, and goes on past some failures.
  OGRFeatureUniquePtr next_feature(const Layer& layer, const GdalScope& gdal) {
    OGRFeatureUniquePtr feature(source_->GetNextFeature());
    if (!gdal.error().empty()) {
      fail(ErrorCode::input,
           "{}: reading failed after {} ({}); the file may be damaged or cut short", info_.label(),
           counted(layer.fids.size(), "feature"), gdal.error());
    }
    return feature;
  }

  OpenLayer open_;
  OGRLayer* source_;
  LayerInfo info_;
};

}  // namespace

OpenLayer open_layer(const Locator& locator) {
  GdalScope gdal;
  lift_limits(gdal);
  GDALDatasetUniquePtr dataset = open_dataset(locator, gdal);
  OGRLayer& layer = choose_layer(*dataset, locator);
  return {{dataset.release(), [](GDALDataset* open) { GDALClose(open); }}, &layer};
}

std::unique_ptr<Reader> open_with_ogr(const Locator& locator) {
  return std::make_unique<OgrReader>(locator);
}

}  // namespace acetate::io
