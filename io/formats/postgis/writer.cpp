#include "acetate/io/formats/postgis/connection.hpp"
#include "acetate/io/formats/postgis/postgis.hpp"
#include "acetate/io/formats/postgis/values.hpp"
#include "acetate/io/model/names.hpp"
#include "acetate/io/text/text.hpp"
#include "acetate/io/writing/replacement.hpp"

namespace acetate::io {
namespace {

/// PostgreSQL would cut a longer name without an error.
constexpr std::size_t max_name = 63;

class PostgisOutput : public Destination {
 public:
  PostgisOutput(const Target& target, const Context& context)
      : target_(target), context_(context), locator_{target.output, ""}, name_(target.layer) {
    if (name_.table.empty()) {
      fail(ErrorCode::usage,
           "{}: name the table to write, with '|layername=schema.table' or --layer",
           locator_.shown());
    }
    check_length(name_.table + "_history");
    Connection database(locator_, ErrorCode::output, context_);
    if (name_.schema.empty()) name_.schema = database.value("SELECT pg_catalog.current_schema()");
    tables_to_replace(target_, catalog(database));
  }

  void write(std::span<const Table> tables, const Notify& notify) override {
    Connection& database = database_.emplace(locator_, ErrorCode::output, context_);
    if (const auto replaced = tables_to_replace(target_, catalog(database), tables);
        !replaced.empty())
      database.rows("DROP TABLE " + listed(replaced));
    // A foreign key can refer to only one table, so a history that covers several layers gets no
    // key.
    const bool is_one_layer = std::ranges::none_of(tables.subspan(1), [](const Table& t) {
      return t.geometry && !t.name.ends_with("_borders");
    });
    for (const Table& table : tables) {
      const std::string suffix = table.name.substr(target_.layer.size());
      const std::string name = name_.quoted(suffix);
      create(name, table, notify);
      fill(name, table);
      if (table.geometry) {
        database.rows(fmt::format(
            "ALTER TABLE {0} ADD PRIMARY KEY ({2}); CREATE INDEX ON {0} USING gist ({1})", name,
            geometry_column, table.columns[0].name));
      } else if (suffix == "_history") {
        database.rows(fmt::format("ALTER TABLE {} ADD PRIMARY KEY (face_id, input, source_fid{})",
                                  name,
                                  table.columns.back().name == "absorbed" ? ", absorbed" : ""));
        if (is_one_layer)
          database.rows(fmt::format(
              "ALTER TABLE {} ADD FOREIGN KEY (face_id) REFERENCES {} ON DELETE CASCADE", name,
              name_.quoted()));
      } else if (suffix == "_inputs") {
        database.rows(fmt::format("ALTER TABLE {} ADD PRIMARY KEY (input)", name));
      }
      database.rows("ANALYZE " + name);
    }
  }

  /// No other connection can see uncommitted rows, so the server's own GEOS checks them.
  void verify(const Verifier& /*from_file*/, bool on_sphere) override {
    if (on_sphere) return;
    const std::string face =
        database_->value(fmt::format("SELECT face_id FROM {} WHERE NOT {}.st_isvalid({}) LIMIT 1",
                                     name_.quoted(), database_->postgis(), geometry_column));
    if (!face.empty())
      fail(ErrorCode::output, "verification failed, so nothing was written: face {} is not valid",
           face);
  }

  void commit() override { database_->commit(); }

 private:
  static void check_length(const std::string& name) {
    if (name.size() > max_name)
      fail(ErrorCode::usage, "the name '{}' is over PostgreSQL's {} bytes; shorten it", name,
           max_name);
  }

  Catalog catalog(Connection& database) const {
    const auto oid = [&database](const std::string& table) {
      return "pg_catalog.to_regclass(" + database.literal(table) + ")";
    };
    return {.find =
                [this, &database, oid](const std::string& suffix) {
                  return database.value("SELECT " + oid(name_.quoted(suffix))).empty()
                             ? ""
                             : name_.quoted(suffix);
                },
            .columns =
                [&database, oid](const std::string& table) {
                  return database.values(
                      "SELECT attname FROM pg_catalog.pg_attribute WHERE attrelid = " + oid(table));
                },
            .options =
                [&database](const std::string& table) {
                  return database.value("SELECT options FROM " + table + " LIMIT 1");
                }};
  }

  std::string srid_of(const Crs& crs, const Notify& notify) {
    if (!crs) return "0";
    const auto find = [&](const std::string& columns, const std::string& condition) {
      return database_->value(
          fmt::format("SELECT {} FROM {}.spatial_ref_sys WHERE {} ORDER BY srid", columns,
                      database_->postgis(), condition));
    };
    // The SRID of an input from another database may mean something else in this database.
    const std::string same =
        find("coalesce(nullif(srtext, ''), proj4text)", fmt::format("srid = {}", crs.srid));
    if (!same.empty() && Crs::parse(same).is_equivalent(crs)) return std::to_string(crs.srid);
    const std::string code = crs.label() == "OGC:CRS84" ? "EPSG:4326" : crs.label();
    std::string srid = find("srid", "auth_name || ':' || auth_srid = " + database_->literal(code));
    if (!srid.empty()) return srid;
    notify(fmt::format(
        "{} is not in spatial_ref_sys, so the result has SRID 0; --crs can choose one that is",
        crs.label()));
    return "0";
  }

  void create(const std::string& name, const Table& table, const Notify& notify) {
    std::vector<Column> columns = table.columns;
    rename_clashes(columns, 1,
                   std::vector<std::string>{"tableoid", "xmin", "xmax", "cmin", "cmax", "ctid"});
    std::vector<std::string> definitions;
    for (const Column& column : columns) {
      check_length(column.name);
      // A type from another database may be missing here. `to_regtype` also proves that the text is
      // only a type name, and so is safe to put in SQL.
      const bool is_known =
          !column.native_type.empty() && !database_
                                              ->value("SELECT pg_catalog.to_regtype(" +
                                                      database_->literal(column.native_type) + ")")
                                              .empty();
      definitions.push_back(double_quoted(column.name) + " " +
                            (is_known ? column.native_type : postgres_type(column)));
    }
    if (table.geometry) {
      srid_ = static_cast<std::int32_t>(std::stoi(srid_of(table.crs, notify)));
      definitions.push_back(fmt::format("{} {}.{}({}, {})", geometry_column, database_->postgis(),
                                        table.is_geography ? "geography" : "geometry",
                                        io::name(*table.geometry), srid_));
    }
    database_->rows(fmt::format("CREATE TABLE {} ({})", name, listed(definitions)));
  }

  void append_geometry(std::string& line, std::string_view wkb) const {
    if (wkb.empty()) return append_field(line, Null(), ColumnType::binary);
    constexpr std::uint32_t has_srid = 0x20000000;
    std::string head(1, 1);
    append_bytes(head, static_cast<std::uint32_t>(WkbCursor(wkb).type()) | has_srid);
    append_bytes(head, srid_);
    append_hex(line, head);
    append_hex(line, wkb.substr(5));
  }

  void fill(const std::string& name, const Table& table) {
    database_->copy_in(name, [&](const Connection::Line& put) {
      stream(table, context_, [&](const Batch& batch) {
        std::string lines;
        for (std::size_t row = 0; row < batch.size(); ++row) {
          for (std::size_t c = 0; c < table.columns.size(); ++c) {
            if (c > 0) lines += '\t';
            append_field(lines, batch.attributes.row(row)[c], table.columns[c].type);
          }
          if (table.geometry) append_geometry(lines += '\t', batch.geometry(row));
          lines += '\n';
        }
        return [&put, lines = std::move(lines)] { put(lines); };
      });
    });
  }

  Target target_;
  const Context& context_;
  Locator locator_;
  TableName name_;
  std::optional<Connection> database_;
  std::int32_t srid_ = 0;
};

}  // namespace

std::unique_ptr<Destination> open_postgis_output(const Target& target, const Context& context) {
  return std::make_unique<PostgisOutput>(target, context);
}

}  // namespace acetate::io
