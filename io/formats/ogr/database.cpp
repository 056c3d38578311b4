#include "acetate/io/formats/ogr/database.hpp"

#include "acetate/io/formats/csv/result_tables.hpp"
#include "acetate/io/formats/csv/writer.hpp"
#include "acetate/io/formats/ogr/writer.hpp"
#include "acetate/io/gdal/virtual_files.hpp"
#include "acetate/io/system/file_system.hpp"
#include "acetate/io/text/text.hpp"

namespace acetate::io {

Catalog catalog_of(const Dataset& dataset, const std::string& layer) {
  return {
      .find = [&dataset, layer](const std::string& suffix) -> std::string {
        OGRLayerH found = find_layer(dataset, layer + suffix);
        return found != nullptr ? OGR_L_GetName(found) : "";
      },
      .columns =
          [&dataset](const std::string& table) { return column_names(find_layer(dataset, table)); },
      .options =
          [&dataset](const std::string& table) {
            return text_in(first_feature(find_layer(dataset, table)), "options");
          }};
}

OgrDatabase::OgrDatabase(std::string driver, const Target& target, const Context& context,
                         Staging::Kind kind)
    : driver_(std::move(driver)),
      target_(target),
      context_(context),
      staging_(target.output, kind) {
  // Each driver launders names in its own way, so the name is tried on a database in memory.
  const GdalScope gdal;
  const MemoryFolder scratch;
  const Dataset trial =
      create_dataset(driver_, scratch.path("trial" + staging_.output().extension().string()));
  check(gdal);
  stored_name_ = OGR_L_GetName(
      create_ogr_layer(trial, {target.layer, {{"value"}}}, [](const std::string&) {}));
}

void OgrDatabase::verify(const Verifier& from_file, bool /*on_sphere*/) {
  from_file(staging_.draft().string() + "|layername=" + stored_name_);
}

void OgrDatabase::check(const GdalScope& gdal) const {
  if (gdal.error().empty()) return;
  fail(ErrorCode::output, "{}: cannot be written ({}); check the free space, or write a GeoPackage",
       target_.output, gdal.error());
}

void OgrDatabase::write_layers(const Dataset& dataset, std::span<const std::string> replaced,
                               std::span<const Table> tables, const Notify& notify) const {
  for (const std::string& name : replaced) {
    // A table without geometry is listed only once it has been asked for.
    OGRLayerH old = find_layer(dataset, name);
    const std::vector<OGRLayerH> layers = layers_of(dataset);
    const auto index = static_cast<int>(std::ranges::find(layers, old) - layers.begin());
    if (GDALDatasetDeleteLayer(dataset.get(), index) != OGRERR_NONE) {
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
    OGRLayerH layer =
        create_ogr_layer(dataset, table, holds_user_columns ? notify : [](const std::string&) {});
    layer_created();
    fill_ogr_layer(layer, table, context_);
    OGR_L_SyncToDisk(layer);
  }
}

void OgrDatabase::draft_tables_beside(std::span<const Table> tables) {
  const std::string prefix = staging_.folder() / target_.layer;
  has_tables_beside_ = inputs_table_value(prefix + "_inputs.csv", "output") == staging_.name()
                           ? target_.overwrite || !name_exists(staging_.output())
                           : !name_exists(staging_.output()) &&
                                 !name_exists(prefix + "_inputs.csv") &&
                                 !name_exists(prefix + "_history.csv") &&
                                 target_.layer.find('/') == std::string::npos;
  for (const Table& table : tables.subspan(1)) {
    if (has_tables_beside_ && !table.geometry)
      write_csv(staging_.scratch(table.name + ".csv"), table, context_, [](const std::string&) {});
  }
}

void OgrDatabase::commit_tables_beside() const {
  for (const std::string& name : {target_.history() + ".csv", target_.inputs() + ".csv"}) {
    // The result is in place by now, and is whole without these copies.
    std::error_code ignored;
    if (has_tables_beside_) std::filesystem::remove(staging_.folder() / name, ignored);
    if (has_tables_beside_)
      std::filesystem::rename(staging_.scratch(name), staging_.folder() / name, ignored);
  }
}

}  // namespace acetate::io
