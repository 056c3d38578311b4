#include "acetate/io/formats/ogr/database.hpp"

#include <ogrsf_frmts.h>

#include "acetate/io/formats/csv/result_tables.hpp"
#include "acetate/io/formats/ogr/writer.hpp"
#include "acetate/io/gdal/scope.hpp"
#include "acetate/io/gdal/virtual_files.hpp"
#include "acetate/io/text/text.hpp"

namespace acetate::io {

Catalog catalog_of(GDALDataset& dataset, const std::string& layer) {
  return {.find = [&dataset, layer](const std::string& suffix) -> std::string {
            const GdalScope absence_is_no_error;
            OGRLayer* found = dataset.GetLayerByName((layer + suffix).c_str());
            return found != nullptr ? found->GetName() : "";
          },
          .columns =
              [&dataset](const std::string& table) {
                return column_names(*dataset.GetLayerByName(table.c_str()));
              },
          .options = [&dataset](const std::string& table) -> std::string {
            OGRLayer& inputs = *dataset.GetLayerByName(table.c_str());
            const OGRFeatureUniquePtr row(inputs.GetNextFeature());
            inputs.ResetReading();
            return row ? row->GetFieldAsString("options") : "";
          }};
}

OgrDatabase::OgrDatabase(std::string driver, const Target& target, const Context& context,
                         Staging::Kind kind)
    : driver_(std::move(driver)),
      target_(target),
      context_(context),
      staging_(target.output, kind) {
  // Each driver has its own rules for names, so it is asked with a database in memory.
  const GdalScope gdal;
  const MemoryFolder scratch;
  const Dataset trial =
      create_dataset(driver_, scratch.path("trial" + staging_.output().extension().string()));
  check(gdal);
  stored_name_ =
      create_ogr_layer(*trial, {target.layer, {{"value"}}}, [](const std::string&) {}).GetName();
}

void OgrDatabase::verify(const Verifier& from_file, bool /*on_sphere*/) {
  from_file(staging_.draft().string() + "|layername=" + stored_name_);
}

void OgrDatabase::check(const GdalScope& gdal) const {
  if (gdal.error().empty()) return;
  fail(ErrorCode::output, "{}: cannot be written ({}); check the free space, or write a GeoPackage",
       target_.output, gdal.error());
}

void OgrDatabase::write_layers(GDALDataset& dataset, std::span<const std::string> replaced,
                               std::span<const Table> tables, const Notify& notify) const {
  for (const std::string& name : replaced) {
    // A table without geometry is listed only once it has been asked for.
    const OGRLayer* old = dataset.GetLayerByName(name.c_str());
    int index = 0;
    while (index < dataset.GetLayerCount() && dataset.GetLayer(index) != old) ++index;
    if (dataset.DeleteLayer(index) != OGRERR_NONE) {
      fail(ErrorCode::output, "{}: GDAL cannot delete '{}'; choose another --layer", target_.output,
           name);
    }
  }
  note_inexact_driver(driver_, notify);
  if (lower_case(stored_name_) != lower_case(target_.layer))
    notify(fmt::format("the layer is called '{}', as {} would not take '{}'", stored_name_, driver_,
                       target_.layer));
  for (Table table : tables) {
    const bool holds_user_columns = table.geometry || table.name == target_.layer;
    table.name.replace(0, target_.layer.size(), stored_name_);
    OGRLayer& layer =
        create_ogr_layer(dataset, table, holds_user_columns ? notify : [](const std::string&) {});
    layer_created();
    fill_ogr_layer(layer, table, context_);
    layer.SyncToDisk();
  }
}

void OgrDatabase::remove_tables_beside() const {
  const std::string prefix = staging_.folder() / target_.layer;
  if (!target_.overwrite || cell_of_inputs(prefix + "_inputs.csv", "output") != staging_.name())
    return;
  std::error_code ignored;
  for (const char* table : {"_history.csv", "_inputs.csv"})
    std::filesystem::remove(prefix + table, ignored);
}

}  // namespace acetate::io
