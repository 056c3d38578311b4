#include "acetate/io/formats/csv/reader.hpp"

#include <cpl_string.h>

#include <charconv>

#include "acetate/io/formats/csv/layout.hpp"
#include "acetate/io/formats/csv/result_tables.hpp"
#include "acetate/io/gdal/handles.hpp"
#include "acetate/io/gdal/virtual_files.hpp"
#include "acetate/io/reading/input_encoding.hpp"
#include "acetate/io/reading/shape_reader.hpp"

namespace acetate::io {
namespace {

/// Removes the "SRID=4326;" that PostGIS puts before its WKT, and returns the number.
std::string_view take_srid(std::string_view& wkt) {
  if (!wkt.starts_with("SRID=") || wkt.find(';') == std::string_view::npos) return {};
  const std::string_view srid = wkt.substr(5, wkt.find(';') - 5);
  wkt.remove_prefix(srid.size() + 6);
  return srid;
}

/// PostGIS's extended WKB may have an SRID after its type, which GDAL does not expect.
OgrGeometry parse_hex(const std::string& text) {
  int size = 0;
  const Owned<GByte*, VSIFree> bytes(CPLHexToBinary(text.c_str(), &size));
  std::string wkb(bytes.get(), bytes.get() + size);
  constexpr char has_srid = 0x20;
  if (const std::size_t flags = wkb.starts_with('\1') ? 4 : 1;
      size > 9 && (wkb[flags] & has_srid) != 0)
    wkb.erase(5, 4)[flags] ^= has_srid;
  return from_wkb(wkb);
}

OgrGeometry parse_shape(std::string text) {
  if (text.starts_with('0')) return parse_hex(text);
  OGRGeometryH shape = nullptr;
  char* rest = text.data();
  OGR_G_CreateFromWkt(&rest, nullptr, &shape);
  OgrGeometry owned(shape);
  return trimmed(rest).empty() ? std::move(owned) : nullptr;
}

class CsvReader : public Reader {
 public:
  CsvReader(const Locator& locator, const std::string& path, const OpenOptions& open_options) {
    const GdalScope gdal;
    info_.source = locator.shown();
    info_.name = CPLGetBasename(path.c_str());
    text_ = decode_file(read_file(path).value(), open_options, info_);
    layout_.emplace(text_, read_file(sibling(path, "csvt")).value_or(""), info_);
    info_.crs = open_options.crs_for(own_crs(path));
    if (info_.crs || !layout_->is_in_degrees) return;
    info_.crs = Crs::parse("EPSG:4326");
    info_.notices.push_back(
        info_.source +
        ": its longitudes and latitudes are taken to be WGS 84; if they are not, use --input-crs");
  }

  [[nodiscard]] const LayerInfo& info() const override { return info_; }

  Layer read(const ReadOptions& options, const Context& context) override {
    const GdalScope gdal;
    Layer layer{info_};
    ShapeReader shapes(layer, nullptr, options, false);
    FeatureCounter without_geometry;
    CsvRecords records = layout_->header;
    for (std::int64_t fid = 1; layout_->next_row(records, info_); ++fid) {
      if (fid % 256 == 0) context.report("read", 0);
      layer.fids.push_back(fid);
      for (std::size_t c = 0; c < info_.columns.size(); ++c)
        layer.attributes.values.push_back(layer.attributes.text.keep(value_of(records, c)));
      const OgrGeometry shape = shape_of(records);
      if (!shape) without_geometry.add(fid);
      shapes.add(shape.get());
    }
    shapes.finish();
    if (without_geometry)
      layer.notices.push_back(
          fmt::format("{}: no geometry in {}", info_.label(), without_geometry.text("row")));
    return layer;
  }

 private:
  static std::string_view cell(const CsvRecords& records, std::size_t field) {
    return field < records.fields().size() ? trimmed(records.fields()[field].text) : "";
  }

  Crs own_crs(const std::string& path) {
    for (CsvRecords records = layout_->header; records.next();) {
      std::string_view wkt = cell(records, layout_->geometry.front());
      srid_ = take_srid(wkt);
      if (!wkt.empty()) break;
    }
    if (!srid_.empty()) return Crs::parse("EPSG:" + srid_);
    // A result that Acetate wrote has its CRS in the inputs table beside it.
    if (const auto tables = csv_tables_prefix(path)) {
      const std::string crs = inputs_table_value(*tables + "_inputs.csv", "output_crs");
      if (!crs.empty()) return Crs::parse(crs);
    }
    return Crs::from_wkt(read_file(sibling(path, "prj")).value_or(""));
  }

  [[nodiscard]] Value value_of(const CsvRecords& records, std::size_t column) const {
    const auto [field, decimal_mark] = layout_->attributes[column];
    if (field >= records.fields().size()) return Null();
    const auto& [text, is_quoted] = records.fields()[field];
    const ColumnType type = info_.columns[column].type;
    if (type == ColumnType::text)
      return text.empty() && !is_quoted ? Value() : std::string_view(text);
    const Value number = parse_number(text, decimal_mark).value_or(Value());
    const auto* integer = std::get_if<std::int64_t>(&number);
    return integer != nullptr && type == ColumnType::real ? static_cast<double>(*integer) : number;
  }

  [[nodiscard]] double coordinate(const CsvRecords& records, std::size_t field) const {
    std::string text(cell(records, field));
    if (text.starts_with("\xE2\x88\x92")) text.replace(0, 3, "-");
    if (text.starts_with('+')) text.erase(0, 1);
    std::ranges::replace(text, ',', '.');
    double number = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
    if (error == std::errc() && end == text.data() + text.size()) return number;
    fail(ErrorCode::input, "{}, line {}: the coordinate '{}' is not a plain number; mend it",
         info_.source, records.line(), utf8_prefix(cell(records, field), 40));
  }

  [[nodiscard]] OgrGeometry shape_of(const CsvRecords& records) const {
    const std::vector<std::size_t>& fields = layout_->geometry;
    std::string_view text = cell(records, fields.front());
    if (text.empty() && cell(records, fields.back()).empty()) return nullptr;
    if (fields.size() == 2) {
      OgrGeometry point(OGR_G_CreateGeometry(wkbPoint));
      OGR_G_SetPoint_2D(point.get(), 0, coordinate(records, fields[0]),
                        coordinate(records, fields[1]));
      return point;
    }
    if (take_srid(text) != srid_)
      fail(ErrorCode::input, "{}, line {}: has another SRID than the first row; use one",
           info_.source, records.line());
    if (auto shape = parse_shape(std::string(text))) return shape;
    fail(ErrorCode::input, "{}, line {}: '{}' is not well-known text, or is cut short; mend it",
         info_.source, records.line(), utf8_prefix(text, 40));
  }

  LayerInfo info_;
  std::string text_;
  std::optional<CsvLayout> layout_;
  std::string srid_;
};

}  // namespace

std::unique_ptr<Reader> open_csv(const Locator& locator, const std::string& path,
                                 const OpenOptions& open_options) {
  return std::make_unique<CsvReader>(locator, path, open_options);
}

}  // namespace acetate::io
