#include <regex>

#include "acetate/io/formats/postgis/connection.hpp"
#include "acetate/io/formats/postgis/postgis.hpp"
#include "acetate/io/formats/postgis/values.hpp"
#include "acetate/io/gdal/handles.hpp"
#include "acetate/io/reading/shape_reader.hpp"
#include "acetate/io/reading/window.hpp"
#include "acetate/io/text/text.hpp"

namespace acetate::io {
namespace {

bool is_query(const std::string& layer) {
  return std::regex_search(
      layer, std::regex(R"(^\s*(\(|(select|with|values|table)\s))", std::regex::icase));
}

class PostgisReader : public Reader {
 public:
  PostgisReader(const Locator& locator, const OpenOptions& open_options, const Context& context)
      : database_(locator, ErrorCode::input, context) {
    database_.rows("SET TRANSACTION READ ONLY");
    info_.source = locator.shown();
    info_.name = locator.layer.empty() ? only_table() : locator.layer;
    query_ = is_query(info_.name) ? info_.name.substr(0, info_.name.find_last_not_of("; \n") + 1)
                                  : "SELECT * FROM " + TableName(info_.name).quoted();
    describe();
    find_crs();
    info_.crs = open_options.crs_for(info_.crs);
    if (is_query(info_.name)) return;
    info_.expected_features = std::stoull(
        "0" + database_.value("SELECT greatest(reltuples, 0)::bigint FROM pg_catalog.pg_class "
                              "WHERE oid = pg_catalog.to_regclass(" +
                              database_.literal(TableName(info_.name).quoted()) + ")"));
  }

  [[nodiscard]] const LayerInfo& info() const override { return info_; }

  bool narrow(const ReadOptions& options) override {
    filter_ = filter_for(window_in(info_.crs, options));
    return !filter_.empty();
  }

  Layer read(const ReadOptions& options, const Context& context) override {
    const GdalScope gdal;
    Layer layer{info_};
    ShapeReader shapes(layer, nullptr, options, false);
    const std::string sql =
        fmt::format("SELECT {0}, {1}.st_srid({2}), {1}.st_asbinary({2}){3} FROM {4}{5}",
                    key_.empty() ? "pg_catalog.row_number() OVER ()" : key_, database_.postgis(),
                    geometry_, selections_, from() + filter_, key_.empty() ? "" : " ORDER BY 1");
    database_.copy_out(sql, [&](std::string_view line) {
      if (layer.fids.size() % 256 == 0) context.report("read", 0);
      read_row(line, layer, shapes);
    });
    shapes.finish();
    return layer;
  }

 private:
  /// A WHERE clause that a GiST index can answer. Row numbers would change with it, so it needs a
  /// key.
  [[nodiscard]] std::string filter_for(std::span<const Box> window) const {
    if (window.empty() || key_.empty() || srid_.empty() || info_.is_geography) return {};
    // The result's geometry type follows from a feature of the highest dimension, wherever it lies.
    std::vector<std::string> firsts;
    for (int least = is_typed_ ? 0 : 2; least >= 0; --least) {
      firsts.push_back(
          fmt::format("(SELECT pg_catalog.min({0}) FROM {1} WHERE NOT "
                      "{2}.st_isempty({3}) AND {2}.st_dimension({3}) >= {4})",
                      key_, from(), database_.postgis(), geometry_, least));
    }
    std::string filter = fmt::format(" WHERE {} = coalesce({})", key_, listed(firsts));
    for (const Box& box : window) {
      filter += fmt::format(" OR {0} OPERATOR({1}.&&) {1}.st_makeenvelope({2}, {3}, {4}, {5}, {6})",
                            geometry_, database_.postgis(), box.west, box.south, box.east,
                            box.north, srid_);
    }
    return filter;
  }

  std::string only_table() {
    const std::vector<std::string> names = database_.values(
        fmt::format("SELECT pg_catalog.format('%I.%I', f_table_schema, f_table_name) "
                    "FROM {0}.geometry_columns UNION "
                    "SELECT pg_catalog.format('%I.%I', f_table_schema, f_table_name) "
                    "FROM {0}.geography_columns ORDER BY 1",
                    database_.postgis()));
    if (names.size() == 1) return names[0];
    fail(ErrorCode::input, "{}: has {} ({}); choose one with '|layername=schema.table'",
         info_.source, counted(names.size(), "table"), listed(names, 30));
  }

  /// Returns the FROM item for the query. Columns are renamed by position, because the query's own
  /// column names may repeat.
  [[nodiscard]] std::string from() const {
    return fmt::format("({}\n) AS q({})", query_, listed(aliases_));
  }

  void describe() {
    const std::vector<Connection::ResultColumn> columns = database_.describe(query_);
    for (std::size_t c = 0; c < columns.size(); ++c) aliases_.push_back(fmt::format("c{}", c));
    for (std::size_t c = 0; c < columns.size(); ++c) {
      const auto& [name, type, table, number] = columns[c];
      constexpr std::string_view type_and_key =
          "SELECT coalesce(base.typname, t.typname), pg_catalog.format_type(t.oid, a.atttypmod), "
          "EXISTS (SELECT FROM pg_catalog.pg_index "
          "WHERE indrelid = {1} AND indisprimary AND indnkeyatts = 1 AND indkey[0] = {2}) "
          "FROM pg_catalog.pg_type t "
          "LEFT JOIN pg_catalog.pg_type base ON base.oid = t.typbasetype "
          "LEFT JOIN pg_catalog.pg_attribute a ON attrelid = {1} AND attnum = {2} "
          "WHERE t.oid = {0}";
      const auto facts = database_.rows(fmt::format(type_and_key, type, table, number)).at(0);
      Column column{name, type_from_postgres(facts[0])};
      column.native_type = facts[1];
      const bool is_key = is_query(info_.name) ? c == 0 : facts[2] == "t";
      if (geometry_.empty() && (facts[0] == "geometry" || facts[0] == "geography")) {
        geometry_ = fmt::format("{}::{}.geometry", aliases_[c], database_.postgis());
        info_.is_geography = facts[0] == "geography";
        is_typed_ = facts[1].find("Point") != std::string::npos ||
                    facts[1].find("Line") != std::string::npos;
      } else if (is_key && is_integer(column.type) && column.type != ColumnType::boolean) {
        key_ = aliases_[c];
      } else {
        if (needs_text(aliases_[c], facts[0], name)) column.type = ColumnType::text;
        selections_ += ", " + selection(aliases_[c], column.type);
        info_.columns.push_back(column);
      }
    }
    if (geometry_.empty())
      fail(ErrorCode::input, "{}: has no geometry or geography column", info_.label());
    if (key_.empty()) {
      info_.notices.push_back(fmt::format(
          "{}: {}, so its fids are row numbers, which may differ next time", info_.label(),
          is_query(info_.name) ? "its first column is no integer" : "has no integer primary key"));
    }
  }

  /// Whether a numeric or date column has a value that files cannot hold in that type. If so, adds
  /// a notice.
  bool needs_text(const std::string& alias, const std::string& type, const std::string& name) {
    const bool is_number = type == "numeric";
    if (!is_number && type != "date" && !type.starts_with("timestamp")) return false;
    const std::string unfit =
        is_number ? fmt::format("{0}::float8::text::numeric <> {0}", alias)
                  : fmt::format("{0} < '0001-01-01' OR {0} > '9999-12-31 23:59:59'", alias);
    if (database_.value(fmt::format("SELECT 1 FROM {} WHERE {} LIMIT 1", from(), unfit)).empty())
      return false;
    info_.notices.push_back(
        fmt::format("{}: column '{}' has {}, so it is carried as text", info_.label(), name,
                    is_number ? "more digits than a real" : "dates outside the years 1 to 9999"));
    return true;
  }

  void find_crs() {
    const std::string& postgis = database_.postgis();
    srid_ = database_.value(
        fmt::format("SELECT {0}.st_srid({1}) FROM {2} WHERE {1} IS NOT NULL LIMIT 1", postgis,
                    geometry_, from()));
    if (srid_.empty() || srid_ == "0") return;
    const auto found =
        database_.rows(fmt::format("SELECT CASE WHEN auth_name = 'EPSG' THEN 'EPSG:' || auth_srid "
                                   "ELSE coalesce(nullif(srtext, ''), proj4text) END "
                                   "FROM {}.spatial_ref_sys WHERE srid = {}",
                                   postgis, srid_));
    if (found.empty())
      fail(ErrorCode::input, "{}: its SRID {} is not in spatial_ref_sys", info_.label(), srid_);
    info_.crs = Crs::parse(found[0][0]);
    info_.crs.srid = std::stoi(srid_);
  }

  void read_row(std::string_view line, Layer& layer, ShapeReader& shapes) {
    const auto next_field = [&] {
      const std::string_view field = line.substr(0, line.find('\t'));
      line.remove_prefix(std::min(line.size(), field.size() + 1));
      return field;
    };
    const Value fid = parse_field(next_field(), ColumnType::int64, scratch_);
    if (is_null(fid) || fid == std::exchange(last_fid_, fid)) {
      fail(ErrorCode::input, "{}: its first column, the id, {}; give each row its own",
           info_.label(), is_null(fid) ? "has a NULL" : "repeats " + to_text(fid));
    }
    layer.fids.push_back(std::get<std::int64_t>(fid));
    const std::string_view srid = next_field();
    const Value wkb = parse_field(next_field(), ColumnType::binary, scratch_);
    if (!is_null(wkb) && srid != srid_) {
      fail(ErrorCode::input, "{}, fid {}: has SRID {}, and other rows {}; use ST_Transform",
           info_.label(), to_text(fid), srid, srid_);
    }
    const OgrGeometry shape = is_null(wkb) ? nullptr : from_wkb(std::get<Blob>(wkb).bytes);
    if (!is_null(wkb) && !shape)
      fail(ErrorCode::input, "{}, fid {}: GDAL cannot read the geometry", info_.label(),
           to_text(fid));
    for (const Column& column : info_.columns) {
      layer.attributes.values.push_back(
          layer.attributes.text.keep(parse_field(next_field(), column.type, scratch_)));
    }
    shapes.add(shape.get());
  }

  Connection database_;
  LayerInfo info_;
  Value last_fid_;
  std::string query_;
  std::string filter_;
  bool is_typed_ = false;  ///< The column can hold only points, or only lines.
  std::vector<std::string> aliases_;
  std::string key_;
  std::string geometry_;
  std::string selections_;
  std::string srid_;
  std::string scratch_;
};

}  // namespace

std::unique_ptr<Reader> open_postgis_input(const Locator& locator, const OpenOptions& open_options,
                                           const Context& context) {
  return std::make_unique<PostgisReader>(locator, open_options, context);
}

}  // namespace acetate::io
