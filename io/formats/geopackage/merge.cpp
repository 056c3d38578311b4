// The draft is attached to the existing database, and each table is copied by `INSERT ... SELECT *`
// into a new table of the same definition, which SQLite does without decoding the rows. A spatial
// index is copied through the three ordinary tables that hold its nodes, so it stays packed.
// Triggers are created last: they must not fire, and they call functions that only GDAL defines.

#include "acetate/io/formats/geopackage/merge.hpp"

#include <algorithm>

#include "acetate/io/text/text.hpp"
#include "acetate/io/writing/sqlite_output.hpp"

namespace acetate::io {
namespace {

/// The metadata tables of the standard and of GDAL. Each row describes the table that its
/// `table_name` names.
constexpr std::array metadata_tables = {"gpkg_contents", "gpkg_geometry_columns",
                                        "gpkg_ogr_contents", "gpkg_extensions",
                                        "gpkg_data_columns"};

std::vector<std::string> columns_of(const Database& database, std::string_view schema,
                                    std::string_view table) {
  return database.texts("SELECT name FROM pragma_table_info(?, ?)", {table, schema});
}

std::string quoted_list(std::vector<std::string> names) {
  for (std::string& name : names) name = double_quoted(name);
  return listed(names);
}

void copy_settings(const Database& from, std::string_view schema, Database& to,
                   std::initializer_list<std::string_view> names) {
  for (const std::string_view name : names) {
    to.execute(fmt::format("PRAGMA main.{} = '{}'", name,
                           from.text(fmt::format("PRAGMA {}.{}", schema, name))));
  }
}

/// Copies the rows that a condition selects, between two connections.
void copy_rows(const Database& from, Database& to, const char* table, std::string_view condition) {
  const std::size_t width = columns_of(from, "main", table).size();
  Statement insert(to, fmt::format("INSERT INTO {} VALUES ({})", table,
                                   listed(std::vector<std::string>(width, "?"))));
  for (Statement row(from, fmt::format("SELECT * FROM {} WHERE {}", table, condition));
       row.next();) {
    for (std::size_t c = 0; c < width; ++c) insert.bind(c, row[c]);
    insert.run();
  }
}

class Merge {
 public:
  Merge(Database& database, const Target& target) : database_(database), target_(target) {}

  void drop(const std::string& name) {
    const std::string kind =
        has_table(database_, "gpkg_contents")
            ? database_.text(
                  "SELECT data_type FROM main.gpkg_contents WHERE table_name = ? COLLATE NOCASE",
                  {name})
            : "";
    if (kind == "tiles" || kind == "2d-gridded-coverage" || kind == "vector-tiles") {
      fail(ErrorCode::output,
           "{}: '{}' holds tiles, which a result never replaces; choose another --layer",
           target_.output, name);
    }
    const bool is_view = !has_table(database_, name);
    database_.execute(
        fmt::format("DROP {} main.{}", is_view ? "VIEW" : "TABLE", double_quoted(name)));
    unregister(name);
  }

  /// Removes a table's spatial index and metadata, even if the table itself no longer exists.
  void unregister(const std::string& name) {
    std::vector<std::string> geometries;
    if (has_table(database_, "gpkg_geometry_columns")) {
      geometries = database_.texts(
          "SELECT column_name FROM main.gpkg_geometry_columns WHERE table_name = ? COLLATE NOCASE",
          {name});
    }
    for (const std::string& column : geometries)
      database_.execute("DROP TABLE IF EXISTS main." +
                        double_quoted("rtree_" + name + "_" + column));
    const auto remove = [&](const char* table, std::string_view condition) {
      if (!has_table(database_, table)) return;
      Statement(database_, fmt::format("DELETE FROM main.{} WHERE {}", table, condition))
          .with({name})
          .run();
    };
    if (has_table(database_, "gpkgext_relations")) {
      constexpr std::string_view is_related =
          "?1 COLLATE NOCASE IN (base_table_name, related_table_name, mapping_table_name)";
      remove("gpkg_extensions",
             fmt::format("extension_name LIKE '%related_tables' AND table_name IN "
                         "(SELECT mapping_table_name FROM main.gpkgext_relations WHERE {})",
                         is_related));
      remove("gpkgext_relations", is_related);
    }
    if (has_table(database_, "gpkg_metadata_reference")) {
      remove("gpkg_metadata",
             "id IN (SELECT md_file_id FROM main.gpkg_metadata_reference GROUP BY 1 "
             "HAVING min(table_name IS ?1 COLLATE NOCASE))");
    }
    remove("gpkg_metadata_reference", "table_name = ?1 COLLATE NOCASE");
    for (const char* table : metadata_tables) remove(table, "table_name = ?1 COLLATE NOCASE");
  }

  /// Creates the standard tables that the draft has and the database lacks.
  void add_standard_tables() {
    if (!has_table(database_, "gpkg_contents"))
      copy_settings(database_, "draft", database_, {"application_id", "user_version"});
    for (const std::string& sql : database_.texts(
             "SELECT sql FROM draft.sqlite_master WHERE sql NOT NULL AND tbl_name GLOB 'gpkg_*' "
             "AND lower(tbl_name) NOT IN (SELECT lower(name) FROM main.sqlite_master) "
             "ORDER BY rowid"))
      database_.execute(sql);
  }

  /// Copies the draft's CRSs. Every geometry holds the srs_id of its CRS, so that id must mean the
  /// same in the database as in the draft.
  void add_crss() {
    constexpr const char* table = "gpkg_spatial_ref_sys";
    const std::vector<std::string> known = columns_of(database_, "main", table);
    const std::vector<std::string> columns = columns_of(database_, "draft", table);
    for (const auto& [column, definition] :
         {std::pair{"definition_12_063", "TEXT NOT NULL DEFAULT 'undefined'"},
          {"epoch", "DOUBLE"}}) {
      if (std::ranges::count(columns, column) > std::ranges::count(known, column))
        database_.execute(fmt::format("ALTER TABLE main.{} ADD {} {}", table, column, definition));
    }
    database_.execute(
        fmt::format("INSERT INTO main.{0} ({1}) SELECT {1} FROM draft.{0} WHERE srs_id NOT IN "
                    "(SELECT srs_id FROM main.{0})",
                    table, quoted_list(columns)));
    const std::string clash = database_.text(fmt::format(
        "SELECT srs_id FROM draft.gpkg_geometry_columns JOIN draft.{0} AS ours USING (srs_id) "
        "JOIN main.{0} AS theirs USING (srs_id) WHERE ours.definition <> theirs.definition",
        table));
    if (clash.empty()) return;
    fail(ErrorCode::output,
         "{}: another program has given its CRS {} a new meaning meanwhile; run the job again",
         target_.output, clash);
  }

  void copy(const std::string& name) {
    create("type = 'table' AND name = ?", name);
    copy_table(name);
    const std::string index = fmt::format("rtree_{}_{}", name, geometry_column);
    if (has_table(database_, index, "draft")) {
      create("type = 'table' AND name = ?", index);
      database_.execute("DELETE FROM main." + double_quoted(index + "_node"));
      for (const char* part : {"_node", "_rowid", "_parent"}) copy_table(index + part);
    }
    create("type = 'trigger' AND tbl_name = ?", name);
  }

  void add_registrations() {
    // An identifier is a layer's title and must be unique. A renamed layer may still have our
    // title.
    database_.execute(
        "INSERT INTO main.gpkg_contents (table_name, data_type, identifier, description, "
        "  last_change, min_x, min_y, max_x, max_y, srs_id) "
        "SELECT table_name, data_type, "
        "  iif(identifier IN (SELECT identifier FROM main.gpkg_contents), NULL, identifier), "
        "  description, last_change, min_x, min_y, max_x, max_y, srs_id FROM draft.gpkg_contents");
    for (const char* table : std::span(metadata_tables).subspan(1)) {
      if (!has_table(database_, table, "draft")) continue;
      // An extension that belongs to no layer may be registered already.
      const char* condition =
          table != std::string_view("gpkg_extensions")
              ? "1"
              : "NOT EXISTS (SELECT 1 FROM main.gpkg_extensions WHERE table_name IS new.table_name "
                "AND column_name IS new.column_name AND extension_name = new.extension_name)";
      database_.execute(
          fmt::format("INSERT INTO main.{0} ({1}) SELECT {1} FROM draft.{0} AS new WHERE {2}",
                      table, quoted_list(columns_of(database_, "draft", table)), condition));
    }
  }

 private:
  void create(std::string_view condition, const std::string& name) {
    for (const std::string& sql : database_.texts(
             fmt::format("SELECT sql FROM draft.sqlite_master WHERE {} ORDER BY rowid", condition),
             {name}))
      database_.execute(sql);
  }

  /// OR ROLLBACK spares SQLite a second journal, with which it could undo this statement alone.
  void copy_table(const std::string& name) {
    database_.execute(fmt::format("INSERT OR ROLLBACK INTO main.{0} SELECT * FROM draft.{0}",
                                  double_quoted(name)));
  }

  Database& database_;
  const Target& target_;
};

}  // namespace

void start_draft_like(Database& existing, const std::filesystem::path& draft,
                      const Target& target) {
  Database copy(draft, Database::Mode::create, ErrorCode::output,
                target.output + ": cannot be written");
  existing.execute("BEGIN");
  copy_settings(existing, "main", copy, {"encoding", "page_size"});
  copy.execute("PRAGMA synchronous = OFF; PRAGMA journal_mode = MEMORY; BEGIN");
  copy_settings(existing, "main", copy, {"application_id", "user_version"});
  constexpr std::string_view standard_tables =
      "SELECT sql FROM sqlite_master WHERE type = 'table' AND lower(name) IN "
      "('gpkg_contents', 'gpkg_spatial_ref_sys', 'gpkg_geometry_columns', "
      "'gpkg_ogr_contents', 'gpkg_extensions')";
  for (const std::string& sql : existing.texts(standard_tables)) copy.execute(sql);
  copy_rows(existing, copy, "gpkg_spatial_ref_sys", "1");
  if (has_table(existing, "gpkg_extensions"))
    copy_rows(existing, copy, "gpkg_extensions", "table_name = 'gpkg_spatial_ref_sys'");
  existing.execute("COMMIT");
  copy.execute("COMMIT");
}

void merge_draft(Database& existing, const std::filesystem::path& draft, const Target& target,
                 std::span<const Table> tables) {
  Statement(existing, "ATTACH ? AS draft").with({draft.string()}).run();
  // Some builds of SQLite would overwrite every freed page with zeros.
  existing.execute(
      "PRAGMA draft.synchronous = OFF; PRAGMA draft.journal_mode = OFF; "
      "PRAGMA draft.mmap_size = 1073741824; PRAGMA main.secure_delete = FAST; "
      "PRAGMA foreign_keys = OFF; PRAGMA main.cache_size = -16384; BEGIN EXCLUSIVE");
  Merge merge(existing, target);
  for (const std::string& name :
       tables_to_replace(target, catalog_of(existing, target.layer), tables))
    merge.drop(name);
  for (const Table& table : tables) merge.unregister(table.name);
  merge.add_standard_tables();
  merge.add_crss();
  for (const Table& table : tables) merge.copy(table.name);
  merge.add_registrations();
  existing.execute("COMMIT");
}

}  // namespace acetate::io
