// Writes SQLite and SpatiaLite databases. A new database is drafted and renamed into place. An
// existing database is written directly, in one transaction, since only GDAL and SpatiaLite know
// how to register a layer there.

#include "acetate/io/formats/sqlite/writer.hpp"

#include "acetate/io/formats/ogr/database.hpp"
#include "acetate/io/gdal/handles.hpp"
#include "acetate/io/text/text.hpp"
#include "acetate/io/writing/sqlite_output.hpp"

namespace acetate::io {
namespace {

/// The tables in which GDAL registers layers and CRSs when there is no SpatiaLite.
constexpr const char* ogr_metadata_tables =
    "CREATE TABLE IF NOT EXISTS geometry_columns (f_table_name VARCHAR, f_geometry_column VARCHAR, "
    "  geometry_type INTEGER, coord_dimension INTEGER, srid INTEGER, geometry_format VARCHAR);"
    "CREATE TABLE IF NOT EXISTS spatial_ref_sys (srid INTEGER UNIQUE, auth_name TEXT, "
    "  auth_srid TEXT, srtext TEXT)";

class SqliteDatabase : public OgrDatabase {
 public:
  SqliteDatabase(const Target& target, const Context& context)
      : OgrDatabase("SQLite", target, context, Staging::Kind::file) {
    for (const char* reserved : {"geometry_columns", "spatial_ref_sys", "spatialite_", "sqlite_"}) {
      if (stored_name_.starts_with(reserved))
        fail(ErrorCode::usage, "{}: the name '{}' is reserved; choose another with --layer",
             target.output, target.layer);
    }
    existing({});
  }

  SqliteDatabase(const SqliteDatabase&) = delete;
  SqliteDatabase& operator=(const SqliteDatabase&) = delete;

  ~SqliteDatabase() override {
    const GdalScope gdal;
    if (changed_) GDALDatasetRollbackTransaction(changed_.get());
    changed_.reset();
  }

  void write(std::span<const Table> tables, const Notify& notify) override {
    staging_.with_output_errors([&] {
      draft_tables_beside(tables);
      std::optional<Database> database = existing(tables);
      if (!database) return write_draft(tables, notify);
      if (target_.is_verified) write_draft(tables, [](const std::string&) {});
      if (!has_table(*database, "geometry_columns")) {
        database->execute(ogr_metadata_tables);
        notify(target_.output +
               ": was given the tables geometry_columns and spatial_ref_sys, "
               "in which readers look for layers");
      }
      write_in_place(*database, tables, notify);
    });
  }

  void commit() override {
    if (changed_) {
      const GdalScope gdal;
      GDALDatasetCommitTransaction(changed_.get());
      check(gdal);
      changed_.reset();
    } else if (open_existing(target_, staging_, context_)) {
      fail(ErrorCode::output, "{}: another program has created it meanwhile; run the job again",
           target_.output);
    } else {
      commit_new_database(target_, staging_);
    }
    commit_tables_beside();
  }

 private:
  /// Opens the database at the output, if it exists. Throws if the tables cannot go into it.
  std::optional<Database> existing(std::span<const Table> tables) {
    std::optional<Database> database = open_existing(target_, staging_, context_);
    if (!database) return database;
    if (has_table(*database, "gpkg_contents"))
      fail(ErrorCode::output, "{}: is a GeoPackage; rename it to end in .gpkg", target_.output);
    tables_to_replace(target_, catalog_of(*database, stored_name_), tables);
    return database;
  }

  void write_draft(std::span<const Table> tables, const Notify& notify) const {
    GdalScope gdal;
    gdal.set_option("OGR_SQLITE_SYNCHRONOUS", "OFF");
    if (const Dataset dataset = create_dataset(driver_, staging_.draft());
        dataset && GDALDatasetStartTransaction(dataset.get(), FALSE) == OGRERR_NONE) {
      write_layers(dataset, {}, tables, notify);
      GDALDatasetCommitTransaction(dataset.get());
    }
    check(gdal);
  }

  void write_in_place(Database& database, std::span<const Table> tables, const Notify& notify) {
    GdalScope gdal;
    // The user's settings for GDAL must not switch the journal off.
    for (const char* option : {"OGR_SQLITE_JOURNAL", "OGR_SQLITE_PRAGMA"})
      gdal.set_option(option, "");
    gdal.set_option("OGR_SQLITE_SYNCHRONOUS", "FULL");
    begin(database, gdal);
    write_layers(changed_, tables_to_replace(target_, catalog_of(changed_, stored_name_), tables),
                 tables, notify);
    check(gdal);
  }

  /// Has GDAL open the database and take an exclusive lock. GDAL's own transactions would take the
  /// lock only at their first change, when they can no longer wait for it. GDAL's wait cannot be
  /// cancelled either, so our own connection waits first.
  void begin(Database& database, GdalScope& gdal) {
    database.execute("BEGIN EXCLUSIVE");
    // A table that was dropped with plain SQL is still registered, and GDAL cannot replace it.
    Statement(database,
              "DELETE FROM geometry_columns WHERE f_table_name = ?1 AND NOT EXISTS (SELECT 1 FROM "
              "sqlite_master WHERE name = ?1 COLLATE NOCASE)")
        .with({stored_name_})
        .run();
    database.execute("COMMIT");
    changed_ = open_dataset(staging_.output(), driver_, true);
    if (changed_) gdal.clear();  // A fault in another layer does not prevent writing.
    context_.report("commit", 0);
    if (changed_ && GDALDatasetStartTransaction(changed_.get(), FALSE) == OGRERR_NONE) {
      execute("END");
      execute("BEGIN EXCLUSIVE");
    }
    if (gdal.error().find("locked") != std::string::npos)
      fail(ErrorCode::output, "{}: cannot be written: {}", target_.output, in_use);
    check(gdal);
  }

  /// GDAL would build a spatial index after the commit, in one step that cannot be cancelled. Any
  /// statement makes GDAL create the index at once, and triggers then fill the index row by row.
  void layer_created() const override {
    if (changed_) execute("SELECT 1");
  }

  void execute(const char* sql) const {
    GDALDatasetReleaseResultSet(changed_.get(),
                                GDALDatasetExecuteSQL(changed_.get(), sql, nullptr, nullptr));
  }

  Dataset changed_;  ///< The existing database, while its transaction is open.
};

}  // namespace

std::unique_ptr<Destination> open_sqlite(const Target& target, const Context& context) {
  return std::make_unique<SqliteDatabase>(target, context);
}

}  // namespace acetate::io
