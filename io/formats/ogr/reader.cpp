#include "acetate/io/formats/ogr/reader.hpp"

#include <ogrsf_frmts.h>

#include "acetate/io/formats/ogr/fields.hpp"
#include "acetate/io/gdal/scope.hpp"
#include "acetate/io/reading/shape_reader.hpp"
#include "acetate/io/reading/text_source.hpp"

namespace acetate::io {
namespace {

class OgrReader : public Reader {
 public:
  OgrReader(const Locator& locator, const Hints& hints)
      : open_(open_layer(locator, hints)),
        source_(open_.layer),
        info_(open_.info),
        is_shapefile_(open_.dataset->GetDriverName() == std::string_view("ESRI Shapefile")) {
    info_.name = source_->GetName();
    info_.crs = hints.crs_for(own_crs());
    const GdalScope gdal;
    const std::string dbase_file = is_shapefile_ ? sibling(main_file(), "dbf") : "";
    text_.emplace(*source_, dbase_file, hints, info_);
    const OGRFeatureDefn& definition = *source_->GetLayerDefn();
    for (int i = 0; i < definition.GetFieldCount(); ++i) {
      Column& column = info_.columns.emplace_back(column_of(*definition.GetFieldDefn(i)));
      column.name = text_->decode(column.name, -1).value_or(column.name);
    }
    if (is_shapefile_) check_shapefile(dbase_file);
    if (!gdal.error().empty()) fail_at(0, gdal.error());
    note_warnings(gdal, info_.label(), info_.notices);
  }

  [[nodiscard]] const LayerInfo& info() const override { return info_; }

  Layer read(const Reading& how, const Context& context) override {
    GdalScope gdal;
    gdal.set_option("OGR_GEOJSON_MAX_OBJ_SIZE", "0");
    gdal.set_option("CPL_DEBUG", "GeoJSON");
    gdal.set_option("OGR_GEOMETRY_ACCEPT_UNCLOSED_RING", "YES");
    // GDAL takes minutes to sort many rings into shells and holes. The sweep does it for nothing.
    const bool loose_rings = is_shapefile_ && wkbFlatten(source_->GetGeomType()) == wkbPolygon;
    if (loose_rings) gdal.set_option("OGR_ORGANIZE_POLYGONS", "SKIP");

    Layer layer{info_};
    const bool is_own_crs = info_.crs.wkt == Crs::of(source_->GetSpatialRef()).wkt;
    ShapeReader shapes(layer, is_own_crs ? source_->GetSpatialRef() : nullptr, how, loose_rings);
    gdal.forget();  // What PROJ says while it looks for a transformation is not about the file.
    const GIntBig expected = source_->GetFeatureCount(FALSE);
    std::int64_t count = 0;
    for (; const OGRFeatureUniquePtr feature = next_feature(count, gdal); ++count) {
      if (count % 256 == 0)
        context.report("read",
                       static_cast<double>(count) / std::max(static_cast<double>(expected), 1.0));
      layer.fids.push_back(feature->GetFID() == OGRNullFID ? count : feature->GetFID());
      add_values(*feature, layer);
      shapes.add(feature->GetGeometryRef());
    }
    if (count < expected) note_shortfall(count, expected, layer);
    shapes.finish();
    text_->finish(layer);
    note_warnings(gdal, info_.label(), layer.notices);
    return layer;
  }

 private:
  /// A CRS that GDAL cannot read does not harm the features, and the user can name it instead.
  Crs own_crs() {
    const GdalScope gdal;
    Crs crs = Crs::of(source_->GetSpatialRef());
    if (!gdal.error().empty() && !is_shapefile_) {
      info_.notices.push_back(
          fmt::format("{}: GDAL has trouble with its CRS ({}); --input-crs can name it",
                      info_.label(), gdal.error()));
    }
    note_warnings(gdal, info_.label(), info_.notices);
    return crs;
  }

  /// Some drivers end quietly where their file does, but know how many features it should have.
  void note_shortfall(std::int64_t count, std::int64_t expected, Layer& layer) const {
    const std::string_view driver = open_.dataset->GetDriverName();
    if (driver == "FlatGeobuf" || driver == "OpenFileGDB")
      fail_at(count, fmt::format("it should have {}", expected));
    if (is_shapefile_) return;  // It counts its deleted rows.
    layer.notices.push_back(
        fmt::format("{}: says that it has {}, but has {}; if it should have more, copy it again",
                    info_.label(), counted(static_cast<std::size_t>(expected), "feature"), count));
  }

  [[nodiscard]] std::string main_file() const {
    const std::string path = open_.dataset->GetDescription();
    return read_file(path, 0, 0) ? path : fmt::format("{}/{}.shp", path, source_->GetName());
  }

  /// GDAL goes by the shapes alone, and by what it can make of the other files.
  void check_shapefile(const std::string& dbase_file) {
    if (!info_.crs && !sibling(main_file(), "prj").empty())
      info_.notices.push_back(info_.label() +
                              ": its .prj cannot be understood; name the CRS with --input-crs");
    if (info_.columns.empty())
      return info_.notices.push_back(info_.label() +
                                     ": has no attributes; its .dbf may be missing or damaged");
    std::uint32_t records = 0;
    read_file(dbase_file, 4, 4)
        .value_or("")
        .copy(reinterpret_cast<char*>(&records), sizeof records);
    if (const GIntBig shapes = source_->GetFeatureCount(); shapes != records) {
      fail(ErrorCode::input,
           "{}: has {} but {} in its .dbf; its files are damaged, or do not belong together",
           info_.label(), counted(static_cast<std::size_t>(shapes), "shape"),
           counted(records, "row"));
    }
  }

  void add_values(const OGRFeature& feature, Layer& layer) {
    Cells& cells = layer.attributes;
    for (std::size_t c = 0; c < info_.columns.size(); ++c) {
      Value& value = cells.values.emplace_back(
          get_value(feature, static_cast<int>(c), info_.columns[c].type, cells.text));
      const auto* bytes = std::get_if<std::string_view>(&value);
      if (const auto text =
              bytes != nullptr ? text_->decode(*bytes, layer.fids.back()) : std::nullopt)
        value = cells.text.keep(std::string_view(*text));
    }
  }

  /// GDAL returns null both at the end and on a failure, and goes on past some failures.
  OGRFeatureUniquePtr next_feature(std::int64_t count, const GdalScope& gdal) {
    OGRFeatureUniquePtr feature(source_->GetNextFeature());
    if (!gdal.error().empty()) fail_at(count, gdal.error());
    return feature;
  }

  [[noreturn]] void fail_at(std::int64_t count, const std::string& reason) const {
    fail(ErrorCode::input, "{}: reading failed after {} ({}); the file may be damaged or cut short",
         info_.label(), counted(static_cast<std::size_t>(count), "feature"), reason);
  }

  OpenLayer open_;
  OGRLayer* source_;
  LayerInfo info_;
  bool is_shapefile_;
  std::optional<TextSource> text_;
};

}  // namespace

std::unique_ptr<Reader> open_with_ogr(const Locator& locator, const Hints& hints) {
  return std::make_unique<OgrReader>(locator, hints);
}

}  // namespace acetate::io
