// A File Geodatabase is a folder with a few files for each table, and has no transactions that
// survive a kill. So an existing geodatabase is changed by copy-on-write. The draft is a second
// folder, with copies of the small system tables, which GDAL will change, and hard links to the
// files of all the layers, which GDAL will at most unlink. The two folders then change places in
// one step, provided that no other program has changed the original meanwhile.

#include "acetate/io/formats/geodatabase/writer.hpp"

#include <map>
#include <set>

#include "acetate/io/formats/ogr/database.hpp"
#include "acetate/io/gdal/handles.hpp"
#include "acetate/io/sqlite/database.hpp"
#include "acetate/io/system/file_system.hpp"
#include "acetate/io/text/text.hpp"

namespace acetate::io {
namespace {

namespace fs = std::filesystem;

class Geodatabase : public OgrDatabase {
 public:
  Geodatabase(const Target& target, const Context& context)
      : OgrDatabase("OpenFileGDB", target, context, Staging::Kind::folder) {
    if (entries_of(staging_.output()).empty()) return;
    const GdalScope gdal;
    tables_to_replace(target_, catalog_of(open(staging_.output(), false), stored_name_));
  }

  void write(std::span<const Table> tables, const Notify& notify) override {
    staging_.with_output_errors([&] {
      draft_tables_beside(tables);
      const GdalScope gdal;
      const bool is_new = entries_of(staging_.output()).empty();
      if (!is_new) mirror();
      if (const Dataset dataset =
              is_new ? create_dataset(driver_, staging_.draft()) : open(staging_.draft(), true))
        write_layers(dataset, tables_to_replace(target_, catalog_of(dataset, stored_name_), tables),
                     tables, notify);
      check(gdal);
    });
  }

  void commit() override {
    staging_.with_output_errors([&] {
      // Sync first, so that little time passes between the comparison and the swap.
      sync_contents(staging_.draft());
      const std::vector<fs::path> files = files_to_keep();
      if (files.size() != mirrored_.size() ||
          !std::ranges::all_of(files, [&](const fs::path& file) { return is_mirrored(file); })) {
        fail(ErrorCode::output, "{}: another program has changed it meanwhile; run the job again",
             target_.output);
      }
    });
    staging_.commit(true);
    commit_tables_beside();
  }

 private:
  [[nodiscard]] Dataset open(const fs::path& path, bool for_update) const {
    const GdalScope gdal;
    Dataset dataset = open_dataset(path, driver_, for_update);
    if (dataset && gdal.error().empty()) return dataset;
    fail(ErrorCode::output,
         "{}: is no File Geodatabase that GDAL can change ({}); choose another output",
         target_.output, gdal.error());
  }

  /// Lists the files of the geodatabase. Throws if ArcGIS has a lock there, or GDAL has an open
  /// transaction.
  [[nodiscard]] std::vector<fs::path> files_to_keep() const {
    std::vector<fs::path> files = entries_of(staging_.output());
    for (const fs::path& file : files) {
      if (file.extension() != ".lock" && file.filename() != ".ogrtransaction_backup") continue;
      fail(ErrorCode::output,
           "{}: cannot be written: {}; if no program has it open, remove '{}' from it",
           target_.output, in_use, file.filename().string());
    }
    return files;
  }

  /// Returns the stem of each layer's file names, which is the layer's row number in the catalog.
  [[nodiscard]] std::set<std::string> layer_files() const {
    const Dataset dataset = open(staging_.output(), false);
    std::set<std::string> stems;
    if (OGRLayerH catalog = find_layer(dataset, "GDB_SystemCatalog")) {
      for_each_feature(catalog, [&](const OgrFeature& row) {
        if (!upper_case(text_in(row, "Name")).starts_with("GDB_"))
          stems.insert(fmt::format("a{:08x}", OGR_F_GetFID(row.get())));
      });
    }
    return stems;
  }

  void mirror() {
    const std::vector<fs::path> files = files_to_keep();
    for (const fs::path& file : files) mirrored_[file] = stamp_of(file);
    const std::set<std::string> layers = layer_files();
    fs::create_directory(staging_.draft());
    copy_access(staging_.output(), staging_.draft());
    for (const fs::path& file : files) {
      context_.check();
      const std::string name = file.filename();
      std::error_code no_link = std::make_error_code(std::errc::not_supported);
      if (layers.contains(name.substr(0, name.find('.'))))
        fs::create_hard_link(file, staging_.draft() / name, no_link);
      if (!no_link) continue;
      fs::copy(file, staging_.draft() / name,
               fs::copy_options::recursive | fs::copy_options::copy_symlinks);
      copy_access(file, staging_.draft() / name);
    }
  }

  /// Whether the draft is up to date with a file: either the file has not changed since the draft
  /// began, or the draft has a hard link to it.
  [[nodiscard]] bool is_mirrored(const fs::path& file) const {
    const auto found = mirrored_.find(file);
    std::error_code absent;
    return found != mirrored_.end() &&
           (found->second == stamp_of(file) ||
            fs::equivalent(file, staging_.draft() / file.filename(), absent));
  }

  std::map<fs::path, std::string> mirrored_;  ///< The original files, each with its `stamp_of`.
};

}  // namespace

std::unique_ptr<Destination> open_geodatabase(const Target& target, const Context& context) {
  return std::make_unique<Geodatabase>(target, context);
}

}  // namespace acetate::io
