#include "acetate/io/write/destination.hpp"

#include "acetate/io/data/companions.hpp"
#include "acetate/io/data/sidecars.hpp"
#include "acetate/io/data/text.hpp"
#include "acetate/io/postgis/postgis.hpp"
#include "acetate/io/write/geopackage.hpp"
#include "acetate/io/write/ogr_writer.hpp"
#include "acetate/io/write/shapefile.hpp"
#include "acetate/io/write/staging.hpp"
#include "acetate/io/write/text_formats.hpp"

namespace acetate::io {
namespace {

namespace fs = std::filesystem;

using WriteFile = std::function<void(const fs::path&, const Table&, const Context&, const Notify&)>;

/// A format that holds one layer. The other tables become CSV files beside it.
class SingleLayerFiles : public Destination {
 public:
  SingleLayerFiles(const Target& target, WriteFile write_file,
                   std::span<const std::string> sidecar_extensions)
      : target_(target), staging_(target.output), write_file_(std::move(write_file)) {
    if (target.layer.find('/') != std::string::npos) {
      fail(ErrorCode::usage, "the layer name '{}' cannot be part of a file name; choose another",
           target.layer);
    }
    // Another file's tables, as for out.shp when this is out.fgb, are left to it.
    prefix_ = target.layer;
    const std::string owner =
        cell_of_inputs(staging_.folder() / (target.inputs() + ".csv"), "output");
    if (!owner.empty() && owner != staging_.name() && fs::exists(staging_.folder() / owner)) {
      prefix_ = staging_.name();
      std::ranges::replace(prefix_, '.', '_');
    }
    replaced_ = {prefix_ + "_history.csv", prefix_ + "_inputs.csv"};
    std::vector<std::string> suffixes =
        companions_in(cell_of_inputs(staging_.folder() / replaced_[1], "options"));
    suffixes.insert(suffixes.begin(), "");
    for (const std::string& suffix : suffixes) {
      for (const std::string& extension : sidecar_extensions)
        replaced_.push_back(fs::path(file_for(suffix)).replace_extension(extension));
      replaced_.push_back(file_for(suffix));
    }
    std::ranges::reverse(replaced_);
    for (const std::string& name : replaced_) {
      if (!target.overwrite && fs::exists(staging_.folder() / name)) {
        fail(ErrorCode::output, "{}: already exists; add --overwrite to replace it",
             (fs::path(target.output).parent_path() / name).string());
      }
    }
  }

  void write(std::span<const Table> tables, const Context& context, const Notify& notify) override {
    refuse_strangers(target_, tables, [&](const std::string& suffix) {
      return fs::exists(staging_.folder() / file_for(suffix)) &&
             std::ranges::count(replaced_, file_for(suffix)) == 0;
    });
    staging_.blame_output([&] {
      for (const Table& table : tables) {
        if (table.geometry || &table == tables.data()) {
          write_file_(staging_.draft(file_for(table.name.substr(target_.layer.size()))), table,
                      context, notify);
          continue;
        }
        const std::string name = prefix_ + table.name.substr(table.name.rfind('_')) + ".csv";
        if (name != table.name + ".csv")
          notify(fmt::format("wrote {}, as {}.csv belongs to another file", name, table.name));
        write_csv(staging_.draft(name), table, context, notify);
      }
    });
  }

  void verify(const Verifier& from_file, bool /*on_sphere*/) override {
    from_file(staging_.draft(staging_.name()));
  }
  void commit() override { staging_.commit(target_.overwrite, replaced_); }

 private:
  [[nodiscard]] std::string file_for(const std::string& suffix) const {
    const fs::path main = staging_.name();
    return main.stem().string() + suffix + main.extension().string();
  }

  Target target_;
  Staging staging_;
  WriteFile write_file_;
  std::string prefix_;
  std::vector<std::string> replaced_;
};

}  // namespace

void refuse_strangers(const Target& target, std::span<const Table> tables,
                      const std::function<bool(const std::string& suffix)>& is_in_the_way) {
  for (const Table& table : tables.subspan(1)) {
    if (!table.geometry || !is_in_the_way(table.name.substr(target.layer.size()))) continue;
    fail(ErrorCode::output,
         "{}: the result has a further layer, '{}', and that name is taken; choose another output",
         Locator::without_secrets(target.output), table.name);
  }
}

std::unique_ptr<Destination> open_destination(const Target& target) {
  if (Locator{target.output, ""}.is_postgis()) return open_postgis_output(target);
  const std::string extension = lower_case(fs::path(target.output).extension().string());
  if (extension == ".gpkg") return open_geopackage(target);
  if (target.has_arcs && extension != ".csv" && extension != ".fgb")
    fail(ErrorCode::usage, "{}: this format has no arcs; write a GeoPackage, or leave out --arcs",
         target.output);
  WriteFile write_file;
  std::vector<std::string> sidecars;
  if (extension == ".geojson" || extension == ".json") {
    write_file = write_geojson;
  } else if (extension == ".csv") {
    write_file = write_csv;
  } else if (extension == ".shp") {
    write_file = write_shapefile;
    for (const char* sidecar : {"shx", "dbf", "prj", "cpg", "qix", "sbn", "sbx", "qpj"}) {
      sidecars.insert(sidecars.end(), {sidecar, upper_case(sidecar)});
    }
  } else {
    write_file = std::bind_front(write_with_ogr, ogr_driver_for(target.output));
  }
  if (!target.has_geometry && (extension == ".shp" || extension == ".fgb")) {
    fail(ErrorCode::usage, "{}: this format needs geometry; write a .csv or .gpkg", target.output);
  }
  return std::make_unique<SingleLayerFiles>(target, std::move(write_file), sidecars);
}

}  // namespace acetate::io
