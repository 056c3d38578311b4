#include "acetate/io/formats/registry.hpp"

#include <algorithm>

#include "acetate/io/formats/csv/reader.hpp"
#include "acetate/io/formats/csv/writer.hpp"
#include "acetate/io/formats/geodatabase/writer.hpp"
#include "acetate/io/formats/geojson/writer.hpp"
#include "acetate/io/formats/geopackage/reader.hpp"
#include "acetate/io/formats/geopackage/writer.hpp"
#include "acetate/io/formats/layer_files.hpp"
#include "acetate/io/formats/ogr/reader.hpp"
#include "acetate/io/formats/ogr/writer.hpp"
#include "acetate/io/formats/postgis/postgis.hpp"
#include "acetate/io/formats/shapefile/writer.hpp"
#include "acetate/io/formats/sqlite/writer.hpp"
#include "acetate/io/reading/archives.hpp"

namespace acetate::io {

namespace {

/// The readers and writers that Acetate has for a format. OGR does whatever is left null.
struct Format {
  std::string_view extensions;  ///< A space-separated list.

  /// `path` is the file that the locator leads to, which may be in an archive.
  std::unique_ptr<Reader> (*open_reader)(const Locator&, const std::string& path,
                                         const OpenOptions&) = nullptr;

  /// A format either has a file for each layer, or is a database that holds all the tables.
  void (*write_file)(const std::filesystem::path&, const Table&, const Context&,
                     const Notify&) = nullptr;
  std::unique_ptr<Destination> (*open_database)(const Target&, const Context&) = nullptr;

  bool holds_arcs = false;
  bool needs_geometry = false;
};

constexpr std::array formats = {
    Format{
        .extensions = "csv", .open_reader = open_csv, .write_file = write_csv, .holds_arcs = true},
    Format{.extensions = "tsv txt", .open_reader = open_csv},
    Format{.extensions = "fgb", .holds_arcs = true, .needs_geometry = true},
    Format{.extensions = "gdb", .open_database = open_geodatabase},
    Format{.extensions = "geojson json", .write_file = write_geojson},
    Format{.extensions = "gpkg",
           .open_reader = open_geopackage_input,
           .open_database = open_geopackage,
           .holds_arcs = true},
    Format{.extensions = "shp", .write_file = write_shapefile, .needs_geometry = true},
    Format{.extensions = "sqlite db", .open_database = open_sqlite},
};

Format format_of(const std::string& path) {
  const auto* found = std::ranges::find_if(formats, [&](const Format& format) {
    return has_word(format.extensions, extension_of(path));
  });
  return found != formats.end() ? *found : Format();
}

}  // namespace

std::unique_ptr<Reader> open_input(const std::string& input, const OpenOptions& open_options,
                                   const Context& context) {
  const Locator locator = Locator::parse(input);
  if (locator.is_postgis()) return open_postgis_input(locator, open_options, context);
  const GdalScope gdal;
  const std::string path = resolve_archive(locator);
  const Format format = format_of(path);
  return format.open_reader != nullptr && read_file(path, 0, 0)
             ? format.open_reader(locator, path, open_options)
             : open_with_ogr(locator, open_options);
}

std::unique_ptr<Destination> open_destination(const Target& target, const Context& context) {
  if (Locator{target.output, ""}.is_postgis()) return open_postgis_output(target, context);
  const Format format = format_of(target.output);
  if (target.has_arcs && !format.holds_arcs)
    fail(ErrorCode::usage, "{}: this format has no arcs; write a GeoPackage, or leave out --arcs",
         target.output);
  if (!target.has_geometry && format.needs_geometry)
    fail(ErrorCode::usage, "{}: this format needs geometry; write a .csv or .gpkg", target.output);
  if (format.open_database != nullptr) return format.open_database(target, context);
  if (format.write_file != nullptr) return open_layer_files(target, context, format.write_file);
  const std::string driver = ogr_driver_for(target.output);
  return open_layer_files(target, context, std::bind_front(write_with_ogr, driver), driver);
}

}  // namespace acetate::io
