find_package(nlohmann_json CONFIG REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(acetate_io STATIC ${sources})
set_source_files_properties(pipeline/pipeline.cpp PROPERTIES
  COMPILE_DEFINITIONS ACETATE_VERSION="${PROJECT_VERSION}")
target_link_libraries(acetate_io
  PUBLIC acetate::engine PkgConfig::ACETATE_GIS $<BUILD_INTERFACE:fmt::fmt>
  PRIVATE PkgConfig::ACETATE_PQ fmt::fmt $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
acetate_library(io adapters.hpp explain.hpp job.hpp view.hpp)

# The viewer's page is compiled in.
foreach(part html js)
  file(READ view/page.${part} page_${part})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS view/page.${part})
endforeach()
configure_file(view/page_parts.hpp.in generated/page_parts.hpp @ONLY)
target_include_directories(acetate_io SYSTEM PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)
