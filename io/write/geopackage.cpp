// The draft starts as a copy of the existing file, if that has anything to keep. GDAL makes the
// schema, the metadata and the triggers; the rows go in by the bulk path, or in any doubt through
// OGR.

#include "acetate/io/write/geopackage.hpp"

#include <ogrsf_frmts.h>
#include <sqlite3.h>

#include <fstream>

#include "acetate/io/data/companions.hpp"
#include "acetate/io/data/gdal.hpp"
#include "acetate/io/data/sqlite.hpp"
#include "acetate/io/data/text.hpp"
#include "acetate/io/write/geopackage_rows.hpp"
#include "acetate/io/write/ogr_writer.hpp"
#include "acetate/io/write/staging.hpp"

namespace acetate::io {
namespace {

namespace fs = std::filesystem;

bool is_sqlite(const fs::path& path) {
  std::string magic(15, ' ');
  std::ifstream(path, std::ios::binary).read(magic.data(), std::ssize(magic));
  return magic == "SQLite format 3";
}

class GeoPackage : public Destination {
 public:
  GeoPackage(const Target& target, bool in_bulk)
      : target_(target), in_bulk_(in_bulk), staging_(target.output) {
    if (lower_case(target.layer).starts_with("gpkg") ||
        lower_case(target.layer).starts_with("sqlite_") ||
        target.layer.find_first_of("`~!@#$%^&*()+-={}|[]\\:\";'<>?,./") == 0) {
      fail(ErrorCode::usage,
           "a GeoPackage cannot have a layer called '{}'; choose another with --layer",
           target.layer);
    }
    if (is_sqlite(path())) {
      // Hold the file only while writing, as it may also be an input.
      find_replaced(lock_existing());
    } else if (fs::exists(path()) && !fs::is_empty(path()) && !target.overwrite) {
      fail(ErrorCode::output, "{}: already exists; add --overwrite to replace it", target.output);
    }
  }

  void write(std::span<const Table> tables, const Context& context, const Notify& notify) override {
    staging_.blame_output([&] {
      const std::string draft = staging_.draft(staging_.name());
      std::vector<std::string> replaced;
      if (is_sqlite(path())) {
        replaced = find_replaced(existing_.emplace(lock_existing()));
        refuse_strangers(target_, tables, [&](const std::string& suffix) {
          Statement table(*existing_,
                          "SELECT name FROM sqlite_master WHERE name = ? COLLATE NOCASE");
          return table.with({target_.layer + suffix}).next() &&
                 std::ranges::count(replaced, table.text(0)) == 0;
        });
        if (holds_more_than(*existing_, replaced)) copy(*existing_, draft);
      }
      create_schema(draft, replaced, tables, notify);
      if (!in_bulk_ || !fill_geopackage(draft, tables, context))
        fill_through_ogr(draft, tables, context);
    });
  }

  void verify(const Verifier& from_file, bool /*on_sphere*/) override {
    from_file(staging_.draft(staging_.name()).string() + "|layername=" + target_.layer);
  }

  void commit() override {
    // A journal left by a crash belongs to the old file, and would ruin the new one.
    const std::string name = staging_.name();
    staging_.commit(true, std::array{name + "-wal", name + "-shm", name + "-journal"});
  }

 private:
  [[nodiscard]] fs::path path() const { return staging_.folder() / staging_.name(); }
  [[nodiscard]] std::string cannot_write() const { return target_.output + ": cannot be written"; }

  /// Shuts out other programs, whose changes would be lost when the draft replaces the file.
  [[nodiscard]] Database lock_existing() const {
    Database database(path(), Database::Mode::write, ErrorCode::output, cannot_write());
    sqlite3_busy_timeout(database.handle(), 1000);
    const int status = sqlite3_exec(database.handle(),
                                    "PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE; COMMIT;"
                                    "PRAGMA wal_checkpoint(TRUNCATE)",
                                    nullptr, nullptr, nullptr);
    if (status == SQLITE_BUSY) {
      fail(ErrorCode::output,
           "{}: is in use by another program; close it there, or write to "
           "another file",
           target_.output);
    }
    database.check(status);
    return database;
  }

  /// The tables of an earlier result under the same name. Throws if they may not be replaced.
  std::vector<std::string> find_replaced(const Database& database) const {
    std::vector<std::string> found;
    Statement table(database, "SELECT name FROM sqlite_master WHERE name = ? COLLATE NOCASE");
    Statement column(
        database,
        fmt::format(
            "SELECT count(*) FROM pragma_table_info(?) WHERE name IN {} HAVING count(*) = 2",
            telltale_columns));
    for (const std::string& name : {target_.layer, target_.history(), target_.inputs()}) {
      if (!table.with({name}).next()) continue;
      if (name != target_.layer && !column.with({name}).next()) {
        fail(ErrorCode::output, "{}: its table '{}' is not Acetate's; choose another --layer",
             target_.output, name);
      }
      if (!target_.overwrite) {
        fail(ErrorCode::output,
             "{}: layer '{}' already exists; add --overwrite to replace it, or "
             "choose another --layer",
             target_.output, name);
      }
      found.push_back(table.text(0));
    }
    if (!table.with({target_.inputs()}).next()) return found;
    Statement options(database, "SELECT options FROM " + double_quoted(target_.inputs()));
    for (const std::string& suffix : companions_in(options.next() ? options.text(0) : "")) {
      if (table.with({target_.layer + suffix}).next()) found.push_back(table.text(0));
    }
    return found;
  }

  /// Whether the file has a table beyond the replaced ones and those that GDAL would make again.
  static bool holds_more_than(const Database& database, std::span<const std::string> replaced) {
    std::vector<std::string> known = {
        "gpkg_spatial_ref_sys", "gpkg_contents",    "gpkg_ogr_contents", "gpkg_geometry_columns",
        "gpkg_tile_matrix_set", "gpkg_tile_matrix", "gpkg_extensions",   "sqlite_sequence"};
    for (const std::string& name : replaced) {
      known.push_back(name);
      for (const char* part : {"", "_node", "_parent", "_rowid"}) {
        known.push_back(fmt::format("rtree_{}_{}{}", name, geometry_column, part));
      }
    }
    Statement tables(database, "SELECT name FROM sqlite_master WHERE type IN ('table', 'view')");
    while (tables.next()) {
      if (std::ranges::count(known, tables.text(0)) == 0) return true;
    }
    return false;
  }

  void copy(const Database& from, const std::string& path) const {
    const Database to(path, Database::Mode::create, ErrorCode::output, cannot_write());
    sqlite3_backup* backup = sqlite3_backup_init(to.handle(), "main", from.handle(), "main");
    if (backup == nullptr) to.check(SQLITE_ERROR);
    const int status = sqlite3_backup_step(backup, -1);
    to.check(sqlite3_backup_finish(backup));
    to.check(status);
  }

  void create_schema(const std::string& path, std::span<const std::string> replaced,
                     std::span<const Table> tables, const Notify& notify) const {
    GdalScope gdal;
    gdal.set_option("OGR_SQLITE_SYNCHRONOUS", "OFF");
    gdal.set_option("OGR_SQLITE_JOURNAL", "MEMORY");
    gdal.set_option("GDAL_VALIDATE_CREATION_OPTIONS", "NO");  // It would load every tiling scheme.
    const bool is_copy = fs::exists(path);
    GDALDatasetUniquePtr dataset(
        is_copy ? GDALDataset::Open(path.c_str(), GDAL_OF_VECTOR | GDAL_OF_UPDATE)
                : GetGDALDriverManager()->GetDriverByName("GPKG")->Create(path.c_str(), 0, 0, 0,
                                                                          GDT_Unknown, nullptr));
    if (is_copy && (!dataset || dataset->GetDriverName() != std::string_view("GPKG"))) {
      fail(ErrorCode::output, "{}: is a database but not a GeoPackage; write to another file",
           target_.output);
    }
    if (dataset) {
      for (int i = dataset->GetLayerCount(); i-- > 0;) {
        if (std::ranges::count(replaced, dataset->GetLayer(i)->GetName()) > 0)
          dataset->DeleteLayer(i);
      }
      for (const Table& table : tables) create_ogr_layer(*dataset, table, notify).SyncToDisk();
      dataset.reset();
    }
    if (!gdal.error().empty()) fail(ErrorCode::output, "{}: {}", cannot_write(), gdal.error());
  }

  void fill_through_ogr(const std::string& path, std::span<const Table> tables,
                        const Context& context) const {
    const GdalScope gdal;
    GDALDatasetUniquePtr dataset(GDALDataset::Open(path.c_str(), GDAL_OF_VECTOR | GDAL_OF_UPDATE));
    if (dataset && dataset->StartTransaction() == OGRERR_NONE) {
      for (const Table& table : tables) {
        OGRLayer& layer = *dataset->GetLayerByName(table.name.c_str());
        fill_ogr_layer(layer, table, context);
        layer.GetFeatureCount();  // Makes GDAL record it.
      }
      dataset->CommitTransaction();
    }
    const bool opened = std::exchange(dataset, nullptr) != nullptr;
    if (!opened || !gdal.error().empty())
      fail(ErrorCode::output, "{}: {}", cannot_write(), gdal.error());
  }

  Target target_;
  bool in_bulk_;
  Staging staging_;
  std::optional<Database> existing_;
};

}  // namespace

std::unique_ptr<Destination> open_geopackage(const Target& target, bool in_bulk) {
  return std::make_unique<GeoPackage>(target, in_bulk);
}

}  // namespace acetate::io
