find_package(GTest CONFIG REQUIRED)
find_package(rapidcheck CONFIG REQUIRED)
find_package(absl CONFIG REQUIRED)
find_package(OpenSSL REQUIRED)
find_library(S2_LIBRARY s2 REQUIRED)
pkg_check_modules(ORACLES REQUIRED IMPORTED_TARGET geos gmpxx mpfr)

# Debian's GDAL, QGIS and GeoPandas belong to this interpreter, which need not be first on PATH.
set(ACETATE_TEST_PYTHON /usr/bin/python3 CACHE FILEPATH "The Python that has GDAL and pytest")

file(GLOB support CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support OBJECT ${support})
target_include_directories(test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(test_support PUBLIC
  acetate::engine GTest::gmock GTest::gtest rapidcheck PkgConfig::ORACLES TBB::tbb
  ${S2_LIBRARY} absl::strings absl::flat_hash_map absl::btree OpenSSL::Crypto)
file(GLOB oracles CONFIGURE_DEPENDS support/cgal_*.cpp support/s2*.cpp)
set_source_files_properties(${oracles} PROPERTIES COMPILE_OPTIONS
  "-O1;-g0;-DNDEBUG;-fno-sanitize=all;-frounding-math")

# Tests compile faster without optimisation, and spend their time in the libraries.
function(add_test_program name folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_executable(${name} ${sources})
  target_compile_options(${name} PRIVATE -O0)
  target_compile_definitions(${name} PRIVATE ACETATE_TESTS="${CMAKE_CURRENT_SOURCE_DIR}")
  target_link_libraries(${name} PRIVATE test_support ${ARGN})
  add_test(NAME ${name} COMMAND ${name} --gtest_brief=1)
endfunction()

function(add_pytest folder)
  add_test(NAME ${folder} COMMAND ${ARGN} ${ACETATE_TEST_PYTHON} -B -m pytest -q -p no:cacheprovider
           ${CMAKE_CURRENT_SOURCE_DIR}/${folder})
  set_tests_properties(${folder} PROPERTIES ENVIRONMENT ACETATE_BUILD=${PROJECT_BINARY_DIR})
endfunction()

add_test_program(engine_tests engine)
add_subdirectory(threads)
if(ACETATE_IO)
  add_test_program(io_tests io acetate::io)
  add_pytest(cli)
  add_pytest(io)
  add_pytest(library)
  add_pytest(plugins)
  add_pytest(released ${CMAKE_CURRENT_SOURCE_DIR}/sql/with-server ${PROJECT_BINARY_DIR})
  add_pytest(sql ${CMAKE_CURRENT_SOURCE_DIR}/sql/with-server ${PROJECT_BINARY_DIR})
  # Two servers that started at once could choose the same port.
  set_tests_properties(released sql PROPERTIES RESOURCE_LOCK postgresql)

  # The samples are built from the installed package by a test. This gives the linter their flags.
  add_subdirectory(../samples samples EXCLUDE_FROM_ALL)
  file(GLOB_RECURSE released CONFIGURE_DEPENDS released/*.cpp)
  add_library(released_programs OBJECT EXCLUDE_FROM_ALL ${released})
  target_link_libraries(released_programs PRIVATE acetate::io)
  add_subdirectory(bench EXCLUDE_FROM_ALL)
endif()
add_subdirectory(fuzz)
