find_package(fmt CONFIG REQUIRED)
find_package(nlohmann_json CONFIG REQUIRED)
find_package(TBB CONFIG REQUIRED)
pkg_check_modules(GIS REQUIRED IMPORTED_TARGET gdal>=3.6 geos>=3.10 sqlite3)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(acetate_io STATIC ${sources})
add_library(acetate::io ALIAS acetate_io)
set_source_files_properties(run/job.cpp PROPERTIES
  COMPILE_DEFINITIONS ACETATE_VERSION="${PROJECT_VERSION}")
target_link_libraries(acetate_io
  PUBLIC acetate::engine fmt::fmt
  PRIVATE PkgConfig::GIS TBB::tbb nlohmann_json::nlohmann_json)
