#include "acetate/io/formats/ogr/reader.hpp"

#include "acetate/io/formats/ogr/fields.hpp"
#include "acetate/io/formats/ogr/spatial_index.hpp"
#include "acetate/io/reading/input_encoding.hpp"
#include "acetate/io/reading/shape_reader.hpp"
#include "acetate/io/reading/window.hpp"

namespace acetate::io {
namespace {

class OgrReader : public Reader {
 public:
  OgrReader(const Locator& locator, const OpenOptions& open_options)
      : open_(open_layer(locator, open_options)),
        source_(open_.layer),
        info_(open_.info),
        is_shapefile_(driver_of(open_.dataset) == "ESRI Shapefile") {
    info_.name = OGR_L_GetName(source_);
    info_.crs = open_options.crs_for(own_crs());
    const GdalScope gdal;
    const std::string dbase_file = is_shapefile_ ? sibling(main_file(), "dbf") : "";
    text_.emplace(source_, dbase_file, open_options, info_);
    OGRFeatureDefnH definition = OGR_L_GetLayerDefn(source_);
    for (int i = 0; i < OGR_FD_GetFieldCount(definition); ++i) {
      Column& column = info_.columns.emplace_back(column_of(OGR_FD_GetFieldDefn(definition, i)));
      column.name = text_->decode(column.name, -1).value_or(column.name);
    }
    if (is_shapefile_) check_shapefile(dbase_file);
    info_.expected_features =
        static_cast<std::size_t>(std::max<GIntBig>(OGR_L_GetFeatureCount(source_, FALSE), 0));
    if (!gdal.error().empty()) fail_at(0, gdal.error());
    note_warnings(gdal, info_.label(), info_.notices);
  }

  [[nodiscard]] const LayerInfo& info() const override { return info_; }

  bool narrow(const ReadOptions& options) override {
    GdalScope gdal;
    gdal.set_option("OGR_ORGANIZE_POLYGONS", "SKIP");
    if (has_own_crs() && !is_result()) wanted_ = fids_near(open_, window_in(info_.crs, options));
    return wanted_.has_value();
  }

  Layer read(const ReadOptions& options, const Context& context) override {
    GdalScope gdal;
    gdal.set_option("OGR_GEOJSON_MAX_OBJ_SIZE", "0");
    gdal.set_option("CPL_DEBUG", "GeoJSON");
    gdal.set_option("OGR_GEOMETRY_ACCEPT_UNCLOSED_RING", "YES");
    // GDAL takes minutes to sort many rings into shells and holes. The sweep does so at no cost.
    const bool loose_rings =
        is_shapefile_ && OGR_GT_Flatten(OGR_L_GetGeomType(source_)) == wkbPolygon;
    if (loose_rings) gdal.set_option("OGR_ORGANIZE_POLYGONS", "SKIP");

    Layer layer{info_};
    ShapeReader shapes(layer, has_own_crs() ? OGR_L_GetSpatialRef(source_) : nullptr, options,
                       loose_rings);
    // PROJ's messages while it looks for a transformation are not about the file.
    gdal.clear();
    const GIntBig expected = wanted_ ? std::ssize(*wanted_) : OGR_L_GetFeatureCount(source_, FALSE);
    std::int64_t count = 0;
    for (; const OgrFeature feature = next_feature(count, gdal); ++count) {
      if (count % 256 == 0)
        context.report("read",
                       static_cast<double>(count) / std::max(static_cast<double>(expected), 1.0));
      const GIntBig fid = OGR_F_GetFID(feature.get());
      layer.fids.push_back(fid == OGRNullFID ? count : fid);
      add_values(feature.get(), layer);
      shapes.add(OGR_F_GetGeometryRef(feature.get()));
    }
    if (count < expected) note_shortfall(count, expected, layer);
    shapes.finish();
    text_->finish(layer);
    note_warnings(gdal, info_.label(), layer.notices);
    return layer;
  }

 private:
  [[nodiscard]] bool has_own_crs() const {
    return info_.crs.wkt == Crs::of(OGR_L_GetSpatialRef(source_)).wkt;
  }

  /// An earlier result is read whole, since `explain` knows it again by the fingerprint of all its
  /// rows.
  [[nodiscard]] bool is_result() const {
    return OGR_L_GetFIDColumn(source_) == std::string_view("face_id") ||
           std::ranges::count(info_.columns, "face_id", &Column::name) > 0;
  }

  /// A CRS that GDAL cannot read does not harm the features, and the user can name it instead.
  Crs own_crs() {
    const GdalScope gdal;
    Crs crs = Crs::of(OGR_L_GetSpatialRef(source_));
    if (!gdal.error().empty() && !is_shapefile_) {
      info_.notices.push_back(
          fmt::format("{}: GDAL has trouble with its CRS ({}); --input-crs can name it",
                      info_.label(), gdal.error()));
    }
    note_warnings(gdal, info_.label(), info_.notices);
    return crs;
  }

  /// Reports that fewer features were read than the layer declares. Some drivers stop at the end of
  /// a truncated file without an error.
  void note_shortfall(std::int64_t count, std::int64_t expected, Layer& layer) const {
    const std::string driver = driver_of(open_.dataset);
    if (driver == "FlatGeobuf" || driver == "OpenFileGDB")
      fail_at(count, fmt::format("it should have {}", expected));
    if (is_shapefile_) return;  // A shapefile's count includes its deleted rows.
    layer.notices.push_back(
        fmt::format("{}: says that it has {}, but has {}; if it should have more, copy it again",
                    info_.label(), counted(static_cast<std::size_t>(expected), "feature"), count));
  }

  [[nodiscard]] std::string main_file() const {
    const std::string path = GDALGetDescription(open_.dataset.get());
    return read_file(path, 0, 0) ? path : fmt::format("{}/{}.shp", path, OGR_L_GetName(source_));
  }

  /// Checks the .prj and .dbf files. GDAL opens a shapefile even if they are unreadable or do not
  /// match the shapes.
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
    if (const GIntBig shapes = OGR_L_GetFeatureCount(source_, TRUE); shapes != records) {
      fail(ErrorCode::input,
           "{}: has {} but {} in its .dbf; its files are damaged, or do not belong together",
           info_.label(), counted(static_cast<std::size_t>(shapes), "shape"),
           counted(records, "row"));
    }
  }

  void add_values(OGRFeatureH feature, Layer& layer) {
    AttributeRows& attributes = layer.attributes;
    for (std::size_t c = 0; c < info_.columns.size(); ++c) {
      Value& value = attributes.values.emplace_back(
          get_value(feature, static_cast<int>(c), info_.columns[c].type, attributes.text));
      const auto* bytes = std::get_if<std::string_view>(&value);
      if (const auto text =
              bytes != nullptr ? text_->decode(*bytes, layer.fids.back()) : std::nullopt)
        value = attributes.text.keep(std::string_view(*text));
    }
  }

  /// GDAL returns null both at the end and on a failure, and goes on past some failures.
  OgrFeature next_feature(std::int64_t count, const GdalScope& gdal) {
    if (wanted_ && count == std::ssize(*wanted_)) return nullptr;
    OgrFeature feature(wanted_
                           ? OGR_L_GetFeature(source_, (*wanted_)[static_cast<std::size_t>(count)])
                           : OGR_L_GetNextFeature(source_));
    if (wanted_ && !feature) fail_at(count, "its spatial index names a feature that is not there");
    if (!gdal.error().empty()) fail_at(count, gdal.error());
    return feature;
  }

  [[noreturn]] void fail_at(std::int64_t count, const std::string& reason) const {
    fail(ErrorCode::input, "{}: reading failed after {} ({}); the file may be damaged or cut short",
         info_.label(), counted(static_cast<std::size_t>(count), "feature"), reason);
  }

  OpenLayer open_;
  OGRLayerH source_;
  LayerInfo info_;
  bool is_shapefile_;
  std::optional<std::vector<std::int64_t>> wanted_;  ///< The fids to read, if not all.
  std::optional<AttributeDecoder> text_;
};

}  // namespace

std::unique_ptr<Reader> open_with_ogr(const Locator& locator, const OpenOptions& open_options) {
  return std::make_unique<OgrReader>(locator, open_options);
}

}  // namespace acetate::io
