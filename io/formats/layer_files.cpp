#include "acetate/io/formats/layer_files.hpp"

#include "acetate/io/formats/csv/result_tables.hpp"
#include "acetate/io/formats/csv/writer.hpp"
#include "acetate/io/formats/ogr/writer.hpp"
#include "acetate/io/formats/sidecar_files.hpp"
#include "acetate/io/gdal/handles.hpp"
#include "acetate/io/system/file_system.hpp"
#include "acetate/io/text/text.hpp"
#include "acetate/io/writing/sqlite_output.hpp"

namespace acetate::io {
namespace {

namespace fs = std::filesystem;

class LayerFiles : public Destination {
 public:
  LayerFiles(const Target& target, const Context& context, WriteFile write_file, std::string driver)
      : target_(target),
        context_(context),
        staging_(target.output),
        write_file_(std::move(write_file)),
        driver_(std::move(driver)),
        prefix_(target.layer) {
    if (target.layer.find('/') != std::string::npos) {
      fail(ErrorCode::usage, "the layer name '{}' cannot be part of a file name; choose another",
           target.layer);
    }
    // If the tables belong to another result, as to out.shp when this is out.fgb, use other names.
    const std::string owner = owner_of_tables();
    if (!owner.empty() && owner != staging_.name() && fs::exists(staging_.folder() / owner)) {
      prefix_ = staging_.name();
      std::ranges::replace(prefix_, '.', '_');
    }
    find_stale({});
  }

  void write(std::span<const Table> tables, const Notify& notify) override {
    find_stale(tables);
    staging_.with_output_errors([&] {
      for (const Table& table : tables) {
        const std::string name = file_for(table.name.substr(target_.layer.size()));
        if (table.geometry || &table == tables.data()) {
          write_file_(staging_.draft(name), table, context_, notify);
          continue;
        }
        if (name != table.name + ".csv")
          notify(fmt::format("wrote {}, as {}.csv belongs to another file", name, table.name));
        write_csv(staging_.draft(name), table, context_, notify);
      }
    });
  }

  void verify(const Verifier& from_file, bool /*on_sphere*/) override {
    from_file(staging_.draft());
  }

  void commit() override { staging_.commit(target_.overwrite, stale_); }

 private:
  [[nodiscard]] std::string file_for(const std::string& suffix) const {
    if (suffix == "_history" || suffix == "_inputs") return prefix_ + suffix + ".csv";
    const fs::path main = staging_.name();
    return main.stem().string() + suffix + main.extension().string();
  }

  [[nodiscard]] std::string owner_of_tables() const {
    return inputs_table_value(staging_.folder() / file_for("_inputs"), "output");
  }

  [[nodiscard]] Catalog catalog() const {
    return {.find =
                [this](const std::string& suffix) {
                  // An empty file in the place of a table may be replaced.
                  const fs::path file = staging_.folder() / file_for(suffix);
                  std::error_code absent;
                  return name_exists(file) && (suffix.empty() || fs::file_size(file, absent) != 0)
                             ? file_for(suffix)
                             : "";
                },
            .columns =
                [this](const std::string& file) {
                  const GdalScope gdal;
                  const Dataset csv = open_dataset(staging_.folder() / file, "CSV");
                  const std::vector<OGRLayerH> layers = layers_of(csv);
                  return layers.empty() ? std::vector<std::string>() : column_names(layers[0]);
                },
            .options =
                [this](const std::string& file) {
                  return inputs_table_value(staging_.folder() / file, "options");
                }};
  }

  /// Lists every file of the old dataset in `stale_`. Throws if any of the files may not be
  /// replaced.
  void find_stale(std::span<const Table> tables) {
    if (!target_.overwrite) staging_.refuse_existing(staging_.name());
    stale_ = tables_to_replace(target_, catalog(), tables);
    if (!driver_.empty() && name_exists(staging_.output())) refuse_other_layers();
    std::vector<std::string> mains = stale_;
    mains.push_back(staging_.name());
    for (const Table& table : tables)
      mains.push_back(file_for(table.name.substr(target_.layer.size())));
    staging_.with_output_errors([&] {
      for (const std::string& main : mains)
        std::ranges::copy(sidecar_files_of(staging_.folder() / main), back_inserter(stale_));
    });
    std::ranges::sort(stale_);
    stale_.erase(std::unique(stale_.begin(), stale_.end()), stale_.end());
    if (!target_.overwrite && !stale_.empty()) staging_.refuse_existing(stale_.front());
  }

  /// Throws if the output has other layers. GDAL cannot change one layer of a workbook, a KML file
  /// or the like and leave the rest as it was.
  void refuse_other_layers() const {
    if (open_existing(target_, staging_, context_) && !fs::is_empty(staging_.output())) {
      fail(ErrorCode::output,
           "{}: is a database that Acetate cannot add to; remove it, or write to another file",
           target_.output);
    }
    const GdalScope gdal;
    const Dataset old = open_dataset(staging_.output(), driver_);
    if (!old || !holds_several_layers(driver_)) return;
    std::vector<std::string> others;
    for (OGRLayerH layer : layers_of(old)) {
      if (lower_case(OGR_L_GetName(layer)) != lower_case(target_.layer) && first_feature(layer))
        others.emplace_back(OGR_L_GetName(layer));
    }
    // Drivers change some names, so a lone layer counts as the target unless --layer names another.
    const bool is_meant =
        others.size() == 1 &&
        (target_.layer == staging_.output().stem() || owner_of_tables() == staging_.name()) &&
        find_layer(old, target_.layer) == nullptr;
    if (others.empty() || is_meant) return;
    fail(ErrorCode::output,
         "{}: has other layers ({}), which this format cannot keep when one is added; remove the "
         "file, or write to another",
         target_.output, listed(others, 5));
  }

  Target target_;
  const Context& context_;
  Staging staging_;
  WriteFile write_file_;
  std::string driver_;
  std::string prefix_;
  std::vector<std::string> stale_;
};

}  // namespace

std::unique_ptr<Destination> open_layer_files(const Target& target, const Context& context,
                                              WriteFile write_file, const std::string& driver) {
  return std::make_unique<LayerFiles>(target, context, std::move(write_file), driver);
}

}  // namespace acetate::io
