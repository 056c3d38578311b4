cmake_minimum_required(VERSION 3.25)
project(acetate VERSION 0.1.0 DESCRIPTION "Exact map overlay" LANGUAGES CXX)

option(ACETATE_IO "Build the GDAL layer and the command line" ON)
option(ACETATE_TESTS "Build the tests" OFF)
option(ACETATE_WERROR "Treat warnings as errors" OFF)
set(ACETATE_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()

include(cmake/settings.cmake)

add_subdirectory(engine)
if(ACETATE_IO)
  add_subdirectory(io)
  add_subdirectory(cli)
endif()
if(ACETATE_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
