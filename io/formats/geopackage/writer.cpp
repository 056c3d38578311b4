// A result is drafted as a GeoPackage of its own. GDAL makes the schema, the metadata and the
// triggers. The rows are bulk loaded (bulk_rows.hpp) or, if the schema is not as expected, inserted
// through OGR. If the output is new, the draft is renamed to it; otherwise the draft is copied into
// the output (merge.hpp).

#include "acetate/io/formats/geopackage/writer.hpp"

#include "acetate/io/formats/geopackage/bulk_rows.hpp"
#include "acetate/io/formats/geopackage/merge.hpp"
#include "acetate/io/formats/ogr/writer.hpp"
#include "acetate/io/gdal/handles.hpp"
#include "acetate/io/text/text.hpp"
#include "acetate/io/writing/sqlite_output.hpp"

namespace acetate::io {
namespace {

class GeoPackage : public Destination {
 public:
  GeoPackage(const Target& target, const Context& context)
      : target_(target), context_(context), staging_(target.output) {
    if (lower_case(target.layer).starts_with("gpkg") ||
        lower_case(target.layer).starts_with("sqlite_") ||
        target.layer.find_first_of("`~!@#$%^&*()+-={}|[]\\:\";'<>?,./") == 0) {
      fail(ErrorCode::usage,
           "a GeoPackage cannot have a layer called '{}'; choose another with --layer",
           target.layer);
    }
    existing();
  }

  void write(std::span<const Table> tables, const Notify& notify) override {
    for (const Table& table : tables) written_.push_back({table.name, {}});
    staging_.with_output_errors([&] {
      std::optional<Database> database = existing();
      const bool will_be_copied = database.has_value();
      if (database && has_table(*database, "gpkg_contents"))
        start_draft_like(*database, staging_.draft(), target_);
      database.reset();
      create_schema(tables, notify);
      if (!fill_geopackage(staging_.draft(), will_be_copied, tables, context_))
        fill_through_ogr(tables);
    });
  }

  void verify(const Verifier& from_file, bool /*on_sphere*/) override {
    from_file(staging_.draft().string() + "|layername=" + target_.layer);
  }

  void commit() override {
    std::optional<Database> database = existing();
    if (!database) return commit_new_database(target_, staging_);
    merge_draft(*database, staging_.draft(), target_, written_);
  }

 private:
  /// Opens the database at the output, if it exists. Throws if the result cannot go into it.
  std::optional<Database> existing() {
    std::optional<Database> database = open_existing(target_, staging_, context_);
    if (!database) return database;
    if (!has_table(*database, "gpkg_contents") &&
        !database->text("SELECT 1 FROM sqlite_master").empty()) {
      fail(ErrorCode::output, "{}: is a database but not a GeoPackage; write to another file",
           target_.output);
    }
    tables_to_replace(target_, catalog_of(*database, target_.layer), written_);
    return database;
  }

  void check(const GdalScope& gdal) const {
    if (!gdal.error().empty())
      fail(ErrorCode::output, "{}: cannot be written: {}", target_.output, gdal.error());
  }

  void create_schema(std::span<const Table> tables, const Notify& notify) const {
    GdalScope gdal;
    gdal.set_option("OGR_SQLITE_SYNCHRONOUS", "OFF");
    gdal.set_option("OGR_SQLITE_JOURNAL", "MEMORY");
    // Validating the options would load every tiling scheme, which is slow.
    gdal.set_option("GDAL_VALIDATE_CREATION_OPTIONS", "NO");
    if (const Dataset dataset = exists(staging_.draft())
                                    ? open_dataset(staging_.draft(), "GPKG", true)
                                    : create_dataset("GPKG", staging_.draft())) {
      for (const Table& table : tables) OGR_L_SyncToDisk(create_ogr_layer(dataset, table, notify));
    }
    check(gdal);
  }

  void fill_through_ogr(std::span<const Table> tables) const {
    const GdalScope gdal;
    if (const Dataset dataset = open_dataset(staging_.draft(), "GPKG", true);
        dataset && GDALDatasetStartTransaction(dataset.get(), FALSE) == OGRERR_NONE) {
      for (const Table& table : tables) {
        OGRLayerH layer = find_layer(dataset, table.name);
        fill_ogr_layer(layer, table, context_);
        OGR_L_GetFeatureCount(layer, TRUE);  // Makes GDAL store the count.
      }
      GDALDatasetCommitTransaction(dataset.get());
    }
    check(gdal);
  }

  Target target_;
  const Context& context_;
  Staging staging_;
  std::vector<Table> written_;  ///< Only the names of these tables are set.
};

}  // namespace

std::unique_ptr<Destination> open_geopackage(const Target& target, const Context& context) {
  return std::make_unique<GeoPackage>(target, context);
}

}  // namespace acetate::io
