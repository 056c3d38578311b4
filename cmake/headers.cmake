# Which of the engine's headers are public, and the paths by which all are included.
#
# A public header is "acetate/engine/FOLDER/NAME.hpp", and any other "acetate/detail/FOLDER/NAME.hpp".
# The build tree gets the same paths as an installation, through links.

set(ACETATE_PUBLIC_HEADERS
  acetate context error editing/archive geometry/circular/circular geometry/concept
  geometry/open_plane/open_plane geometry/path geometry/plane/plane geometry/sphere/sphere
  layers/shapes layers/strings layers/wkb model numeric/sign numeric/xy overlay/merge
  overlay/operation overlay/overlay query/locators sets/point_set shapes/polygons
  topology/arrangement topology/basic_arrangement topology/graphs topology/handles
  topology/observer)

# Released paths that must go on working, each followed by the header that it now stands for. A
# program with a model of its own may include the *_impl headers in place of model.hpp.
set(released_paths
  overlay/shapes engine/layers/shapes
  overlay/strings engine/layers/strings
  overlay/wkb engine/layers/wkb
  rounding/polygons engine/shapes/polygons
  editing/elements_impl detail/editing/elements_impl
  editing/insertion_impl detail/editing/insertion_impl
  geometry/circular/algebra detail/geometry/circular/algebra
  query/locators_impl detail/query/locators_impl
  sweep/events_impl detail/sweep/events_impl
  sweep/sweep_impl detail/sweep/sweep_impl
  sweep/validator_impl detail/sweep/validator_impl)

set(ACETATE_INCLUDE_DIR ${PROJECT_BINARY_DIR}/include)
set(root ${ACETATE_INCLUDE_DIR}/acetate)
if(IS_SYMLINK ${root}/engine)
  file(REMOVE ${root}/engine)  # Nothing below may be written through a link into the sources.
endif()
file(MAKE_DIRECTORY ${root})
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/engine ${root}/detail SYMBOLIC)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/io ${root}/io SYMBOLIC)

file(GLOB_RECURSE detail_headers RELATIVE ${PROJECT_SOURCE_DIR}/engine CONFIGURE_DEPENDS
     ${PROJECT_SOURCE_DIR}/engine/*.hpp)

function(install_header file path)
  cmake_path(GET path PARENT_PATH folder)
  install(FILES ${file} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/acetate/${folder} COMPONENT library)
endfunction()

foreach(name ${ACETATE_PUBLIC_HEADERS})
  cmake_path(GET name PARENT_PATH folder)
  file(MAKE_DIRECTORY ${root}/engine/${folder})
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/engine/${name}.hpp ${root}/engine/${name}.hpp SYMBOLIC)
  install_header(${PROJECT_SOURCE_DIR}/engine/${name}.hpp engine/${name})
  list(REMOVE_ITEM detail_headers ${name}.hpp)
endforeach()
foreach(header ${detail_headers})
  install_header(${PROJECT_SOURCE_DIR}/engine/${header} detail/${header})
endforeach()
while(released_paths)
  list(POP_FRONT released_paths old new)
  file(CONFIGURE OUTPUT ${root}/engine/${old}.hpp
       CONTENT "#pragma once\n\n#include \"acetate/${new}.hpp\"\n")
  install_header(${root}/engine/${old}.hpp engine/${old})
endwhile()
