// SQLite and SpatiaLite. A new database is drafted and renamed into place. An existing one is
// written directly, in one transaction, since only GDAL and SpatiaLite know how to register a layer
// there.

#include <ogrsf_frmts.h>

#include "acetate/io/data/gdal.hpp"
#include "acetate/io/data/text.hpp"
#include "acetate/io/write/ogr_database.hpp"
#include "acetate/io/write/sqlite_output.hpp"

namespace acetate::io {
namespace {

/// The tables in which GDAL registers layers and CRSs when there is no SpatiaLite.
constexpr const char* ogr_registers =
    "CREATE TABLE IF NOT EXISTS geometry_columns (f_table_name VARCHAR, f_geometry_column VARCHAR, "
    "  geometry_type INTEGER, coord_dimension INTEGER, srid INTEGER, geometry_format VARCHAR);"
    "CREATE TABLE IF NOT EXISTS spatial_ref_sys (srid INTEGER UNIQUE, auth_name TEXT, "
    "  auth_srid TEXT, srtext TEXT)";

class SqliteDatabase : public OgrDatabase {
 public:
  SqliteDatabase(const Target& target, const Context& context)
      : OgrDatabase("SQLite", target, context, Staging::Kind::file) {
    existing({});
  }

  SqliteDatabase(const SqliteDatabase&) = delete;
  SqliteDatabase& operator=(const SqliteDatabase&) = delete;

  ~SqliteDatabase() override {
    const GdalScope gdal;
    if (changed_) changed_->RollbackTransaction();
    changed_.reset();
  }

  void write(std::span<const Table> tables, const Notify& notify) override {
    staging_.blame_output([&] {
      std::optional<Database> database = existing(tables);
      if (!database) return write_draft(tables, notify);
      if (target_.is_verified) write_draft(tables, [](const std::string&) {});
      if (database->text("SELECT 1 FROM sqlite_master").empty()) database->execute(ogr_registers);
      if (!has_table(*database, "geometry_columns")) {
        notify(target_.output +
               ": has no table geometry_columns, so it cannot record the CRS; write "
               "to a new file to keep that");
      }
      write_in_place(*database, tables, notify);
    });
  }

  void commit() override {
    if (changed_) {
      const GdalScope gdal;
      changed_->CommitTransaction();
      check(gdal);
      changed_.reset();
    } else if (open_existing(target_, staging_, context_)) {
      fail(ErrorCode::output, "{}: another program has created it meanwhile; run the job again",
           target_.output);
    } else {
      commit_new_database(target_, staging_);
    }
    remove_tables_beside();
  }

 private:
  /// The database at the output, if there is one. Throws if the tables cannot go into it.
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
        dataset && dataset->StartTransaction() == OGRERR_NONE) {
      write_layers(*dataset, {}, tables, notify);
      dataset->CommitTransaction();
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
    write_layers(*changed_, tables_to_replace(target_, catalog_of(*changed_, stored_name_), tables),
                 tables, notify);
    // Any statement makes GDAL build the spatial indexes, which it would leave until it closes.
    execute("SELECT 1");
    check(gdal);
  }

  /// Has GDAL open the database and take its lock. GDAL's own transactions would take that only at
  /// their first change, when they can no longer wait for it. And since GDAL's wait cannot be
  /// cancelled, our own connection does the waiting.
  void begin(Database& database, const GdalScope& gdal) {
    database.execute("BEGIN EXCLUSIVE; COMMIT");
    changed_ = open_dataset(driver_, staging_.output(), true);
    if (changed_ && changed_->StartTransaction() == OGRERR_NONE) {
      execute("END");
      execute("BEGIN EXCLUSIVE");
    }
    if (gdal.error().find("locked") != std::string::npos)
      fail(ErrorCode::output, "{}: cannot be written: {}", target_.output, in_use);
    check(gdal);
  }

  void execute(const char* sql) {
    if (OGRLayer* rows = changed_->ExecuteSQL(sql, nullptr, nullptr))
      changed_->ReleaseResultSet(rows);
  }

  Dataset changed_;  ///< The existing database, while its transaction is open.
};

}  // namespace

std::unique_ptr<Destination> open_sqlite(const Target& target, const Context& context) {
  return std::make_unique<SqliteDatabase>(target, context);
}

}  // namespace acetate::io
