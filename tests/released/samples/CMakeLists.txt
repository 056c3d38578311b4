# A project of its own:  cmake -S samples -B out -DCMAKE_PREFIX_PATH=...; cmake --build out; ctest --test-dir out
#
# Each program's test is that it prints the "// Prints:" lines at its end.
cmake_minimum_required(VERSION 3.25)
project(acetate_samples LANGUAGES CXX)

if(PROJECT_IS_TOP_LEVEL)
  find_package(acetate REQUIRED)
  enable_testing()
endif()

file(GLOB programs CONFIGURE_DEPENDS *.cpp)
foreach(source ${programs})
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  if(name MATCHES "^gis_")
    target_link_libraries(${name} PRIVATE acetate::io)
  else()
    target_link_libraries(${name} PRIVATE acetate::engine)
  endif()
  if(PROJECT_IS_TOP_LEVEL)
    add_test(NAME ${name} COMMAND ${CMAKE_COMMAND} -DPROGRAM=$<TARGET_FILE:${name}> -DSOURCE=${source}
             -P ${CMAKE_CURRENT_SOURCE_DIR}/check.cmake)
  endif()
endforeach()
