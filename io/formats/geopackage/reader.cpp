// OGR makes several objects for each feature, which takes most of the time of reading a GeoPackage.
// So the rows of a plain table are read straight from SQLite. OGR still opens the layer, and at the
// first sign of anything unusual it reads the layer instead, and says what is wrong.

#include "acetate/io/formats/geopackage/reader.hpp"

#include <sqlite3.h>

#include "acetate/io/formats/ogr/reader.hpp"
#include "acetate/io/reading/shape_reader.hpp"
#include "acetate/io/sqlite/database.hpp"
#include "acetate/io/text/encoding.hpp"

namespace acetate::io {

namespace {

/// The WKB behind a geometry's header. Geometries that are flagged are left to OGR.
std::string_view wkb_in(std::string_view blob) {
  constexpr unsigned is_empty = 0x10;
  constexpr unsigned is_extended = 0x20;
  constexpr std::array<std::size_t, 5> envelope_sizes = {0, 32, 48, 48, 64};
  const unsigned flags = blob.size() > 8 ? static_cast<unsigned char>(blob[3]) : is_extended;
  const unsigned envelope = flags >> 1 & 7;
  if (!blob.starts_with("GP") || (flags & (is_extended | is_empty)) != 0 ||
      envelope >= envelope_sizes.size() || blob.size() <= 8 + envelope_sizes.at(envelope))
    throw Error(ErrorCode::input, "not a standard geometry");
  return blob.substr(8 + envelope_sizes.at(envelope));
}

Value value_in(sqlite3_stmt* row, int column, ColumnType type, TextPool& pool) {
  const int stored = sqlite3_column_type(row, column);
  if (stored == SQLITE_NULL) return Null();
  if (type == ColumnType::int64) return std::int64_t{sqlite3_column_int64(row, column)};
  if (is_integer(type)) return std::int64_t{sqlite3_column_int(row, column)};
  if (is_number(type)) return sqlite3_column_double(row, column);
  const auto* start = reinterpret_cast<const char*>(sqlite3_column_text(row, column));
  const std::string_view text = start != nullptr ? start : "";
  if (!is_ascii(text) && !is_utf8(text)) throw Error(ErrorCode::input, "not UTF-8");
  return pool.keep(text);
}

class GeoPackageReader : public Reader {
 public:
  GeoPackageReader(const Locator& locator, std::string path, const OpenOptions& open_options)
      : path_(std::move(path)), ogr_(open_with_ogr(locator, open_options)) {}

  [[nodiscard]] const LayerInfo& info() const override { return ogr_->info(); }
  bool narrow(const ReadOptions& options) override { return is_narrowed_ = ogr_->narrow(options); }

  Layer read(const ReadOptions& options, const Context& context) override {
    const bool has_plain_columns = std::ranges::all_of(
        info().columns, [](const Column& column) { return column.type <= ColumnType::text; });
    if (is_narrowed_ || options.on_batch || !has_plain_columns) return ogr_->read(options, context);
    try {
      return read_directly(options, context);
    } catch (const Error& error) {
      if (error.code() != ErrorCode::input) throw;
    }
    return ogr_->read(options, context);
  }

 private:
  [[nodiscard]] std::string query(const Database& database) const {
    const std::string& table = info().name;
    const std::vector<std::string> keys = database.texts(
        "SELECT iif(type LIKE 'integer', name, '') FROM pragma_table_info(?) WHERE pk", {table});
    const std::string geometry = database.text(
        "SELECT column_name FROM gpkg_geometry_columns WHERE table_name = ?", {table});
    if (keys.size() != 1 || keys[0].empty() || geometry.empty())
      throw Error(ErrorCode::input, "not a plain table");
    // Without the table's name, SQLite would take a column that is not there for a string.
    std::string sql =
        fmt::format("SELECT t.{}, t.{}", double_quoted(keys[0]), double_quoted(geometry));
    for (const Column& column : info().columns) sql += ", t." + double_quoted(column.name);
    return sql + " FROM " + double_quoted(table) + " AS t";
  }

  [[nodiscard]] Layer read_directly(const ReadOptions& options, const Context& context) const {
    GdalScope gdal;
    gdal.set_option("OGR_GEOMETRY_ACCEPT_UNCLOSED_RING", "YES");
    const Database database(path_, Database::Mode::read, ErrorCode::input, {});
    Layer layer{info()};
    ShapeReader shapes(layer, nullptr, options, false);
    gdal.clear();
    for (Statement row(database, query(database)); row.next();) {
      if (layer.fids.size() % 256 == 0)
        context.report("read", static_cast<double>(layer.fids.size()) /
                                   static_cast<double>(info().expected_features + 1));
      layer.fids.push_back(row.integer(0));
      for (int c = 2; const Column& column : info().columns)
        layer.attributes.values.push_back(
            value_in(row.handle(), c++, column.type, layer.attributes.text));
      const bool is_null = sqlite3_column_type(row.handle(), 1) == SQLITE_NULL;
      const auto* blob = static_cast<const char*>(sqlite3_column_blob(row.handle(), 1));
      const auto size = static_cast<std::size_t>(sqlite3_column_bytes(row.handle(), 1));
      shapes.add_wkb(is_null ? "" : wkb_in({blob, size}));
    }
    shapes.finish();
    if (layer.fids.size() < info().expected_features || !gdal.error().empty() ||
        !gdal.warnings().empty())
      throw Error(ErrorCode::input, "there is something to report");
    return layer;
  }

  std::string path_;
  std::unique_ptr<Reader> ogr_;
  bool is_narrowed_ = false;
};

}  // namespace

std::unique_ptr<Reader> open_geopackage_input(const Locator& locator, const std::string& path,
                                              const OpenOptions& open_options) {
  return std::make_unique<GeoPackageReader>(locator, path, open_options);
}

}  // namespace acetate::io
