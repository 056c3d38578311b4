#pragma once

// This file has what `--help` says about each command. The options are in arguments.cpp.

#include <array>

#include "acetate/engine/overlay/operation.hpp"

namespace acetate::cli {

struct CommandHelp {
  const char* summary;
  const char* examples;  ///< Each example is a line that starts with a newline and two spaces.
};

/// The entries are in the order of `operation_names`.
inline constexpr std::array<CommandHelp, operation_names.size()> operation_help = {{
    {"Keep the ground in any input; a single input is overlaid with itself", R"(
  acetate union parcels.shp zones.gpkg -o out.gpkg
  acetate union survey.gpkg sketch.shp -o out.gpkg --tolerance 0.5m --min-area 10m2
  acetate union claims.gpkg -o overlaps.gpkg --where 'count_1 > 1')"},
    {"Keep the ground in every input", R"(
  acetate intersection parcels.shp zones.gpkg -o out.gpkg
  acetate intersection 'city.gpkg|layername=soil' floods.fgb owners.shp -o risk.gpkg)"},
    {"Keep the first input, cut by the others", R"(
  acetate identity roads.shp districts.gpkg -o out.gpkg
  acetate identity tracts.gpkg floods.gpkg -o out.gpkg --field 'people=a.pop * share(a)')"},
    {"Keep the ground in an odd number of inputs", R"(
  acetate symdiff forest_2010.shp forest_2020.shp -o changes.gpkg)"},
    {"Keep the first input where no other is", R"(
  acetate difference parcels.shp lakes.gpkg roads.gpkg -o land.gpkg)"},
    {"Keep the first input where any other is", R"(
  acetate clip forest.shp county.geojson -o out.gpkg
  acetate clip forest.shp county.geojson -o forest.gpkg --layer in_county --overwrite)"},
    {"Keep the ground in any input, later inputs replacing earlier ones", R"(
  acetate update zones.gpkg amendments.shp -o current.gpkg)"},
}};

inline constexpr CommandHelp dissolve_help = {
    "Join a layer's features, or those that are equal in some columns", R"(
  acetate dissolve counties.shp -o country.gpkg
  acetate dissolve counties.shp -o states.gpkg --by state --merge pop=sum)"};

inline constexpr CommandHelp interpolate_help = {
    "Move a source layer's values onto a target layer, by area", R"(
  acetate interpolate tracts.gpkg wards.shp -o wards.gpkg --extensive pop --intensive income
  acetate interpolate tracts.gpkg wards.shp -o weights.csv --weights)"};

inline constexpr CommandHelp check_help = {
    "List a layer's overlaps, gaps and invalid features; exit status 3 if it has any", R"(
  acetate check parcels.shp
  acetate check parcels.shp -o faults.gpkg --max-gap 1ha)"};

inline constexpr CommandHelp clean_help = {"Write a layer without its overlaps and gaps", R"(
  acetate clean parcels.shp -o parcels.gpkg
  acetate clean parcels.shp -o parcels.gpkg --max-gap 1ha --tolerance 5cm)"};

inline constexpr CommandHelp polygonize_help = {"Write the faces that lines enclose", R"(
  acetate polygonize roads.shp rivers.shp -o blocks.gpkg
  acetate polygonize fences.gpkg -o fields.gpkg --tolerance 0.5m)"};

inline constexpr CommandHelp explain_help = {
    "Say where a face came from, or what became of a feature", R"(
  acetate explain out.gpkg --face 17
  acetate explain out.gpkg --point 172.6,-43.5
  acetate explain out.gpkg --source parcels.shp:42 --json)"};

inline constexpr CommandHelp view_help = {"Draw a layer as a web page or a picture", R"(
  acetate view out.gpkg -o map.html
  acetate view out.gpkg -o map.svg --colour landuse)"};

/// This text ends the help of the program as a whole.
inline constexpr const char* program_footer = R"(Examples:
  acetate union parcels.shp zones.gpkg -o out.gpkg
  acetate identity tracts.gpkg floods.gpkg -o out.gpkg --field 'people=a.pop * share(a)'
  acetate interpolate tracts.gpkg wards.shp -o wards.gpkg --extensive pop
  acetate explain out.gpkg --face 17
  acetate view out.gpkg -o map.html

Run 'acetate OPERATION --help' for the options and more examples.
Exit status: 0 done, 1 failed, 2 wrong usage, 3 faults found by check.)";

}  // namespace acetate::cli
