#include "acetate/io/write/destination.hpp"

#include "acetate/io/data/text.hpp"
#include "acetate/io/postgis/postgis.hpp"
#include "acetate/io/write/geopackage.hpp"
#include "acetate/io/write/layer_files.hpp"
#include "acetate/io/write/ogr_database.hpp"
#include "acetate/io/write/ogr_writer.hpp"
#include "acetate/io/write/shapefile.hpp"
#include "acetate/io/write/text_formats.hpp"

namespace acetate::io {

std::unique_ptr<Destination> open_destination(const Target& target, const Context& context) {
  if (Locator{target.output, ""}.is_postgis()) return open_postgis_output(target, context);
  const std::string extension =
      lower_case(std::filesystem::path(target.output).extension().string());
  if (extension == ".gpkg") return open_geopackage(target, context);
  if (target.has_arcs && extension != ".csv" && extension != ".fgb")
    fail(ErrorCode::usage, "{}: this format has no arcs; write a GeoPackage, or leave out --arcs",
         target.output);
  if (!target.has_geometry && (extension == ".shp" || extension == ".fgb"))
    fail(ErrorCode::usage, "{}: this format needs geometry; write a .csv or .gpkg", target.output);
  if (extension == ".geojson" || extension == ".json")
    return open_layer_files(target, context, write_geojson);
  if (extension == ".csv") return open_layer_files(target, context, write_csv);
  if (extension == ".shp") return open_layer_files(target, context, write_shapefile);
  const std::string driver = ogr_driver_for(target.output);
  if (driver == "SQLite") return open_sqlite(target, context);
  if (driver == "OpenFileGDB") return open_geodatabase(target, context);
  return open_layer_files(target, context, std::bind_front(write_with_ogr, driver), driver);
}

}  // namespace acetate::io
