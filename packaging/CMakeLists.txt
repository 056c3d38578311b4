# Debian packages, one for each component that is built. scripts/package makes them all.

install(FILES acetate.bash RENAME acetate COMPONENT program
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
add_custom_command(OUTPUT acetate.1.gz DEPENDS acetate manual
  COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/manual $<TARGET_FILE:acetate> | gzip -9n >acetate.1.gz)
add_custom_target(acetate_manual ALL DEPENDS acetate.1.gz)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/acetate.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1
        COMPONENT program)
install(DIRECTORY ../docs/ ../samples/data DESTINATION ${CMAKE_INSTALL_DOCDIR} COMPONENT program)
install(DIRECTORY ../plugins/qgis/acetate_processing COMPONENT qgis
        DESTINATION ${CMAKE_INSTALL_DATADIR}/qgis/python/plugins PATTERN __pycache__ EXCLUDE)

set(CPACK_GENERATOR DEB)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR}/packages)
set(CPACK_PACKAGE_CONTACT "The Acetate authors")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)

# The shared libraries that a package needs are found from its files; `depends` has the rest.
macro(debian_package component name description depends)
  string(TOUPPER ${component} key)
  list(APPEND CPACK_COMPONENTS_ALL ${component})
  set(CPACK_DEBIAN_${key}_PACKAGE_NAME ${name})
  set(CPACK_DEBIAN_${key}_DESCRIPTION ${description})
  set(CPACK_DEBIAN_${key}_PACKAGE_DEPENDS "${depends}")
  install(FILES ../LICENSE RENAME copyright DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/${name}
          COMPONENT ${component})
endmacro()

debian_package(program acetate "The command line." "")
debian_package(qgis qgis-plugin-acetate "The Processing plugin for QGIS."
               "acetate (= ${PROJECT_VERSION}), python3-qgis (>= 3.22)")
set(CPACK_DEBIAN_QGIS_PACKAGE_ARCHITECTURE all)
debian_package(library libacetate-dev "The C++ library."
  "libboost-dev, libfmt-dev, libgdal-dev, libgeos-dev, libgmp-dev, libpq-dev, libproj-dev, libsqlite3-dev, libtbb-dev, pkg-config")
if(ACETATE_POSTGRESQL)
  execute_process(COMMAND ${PG_CONFIG} --version OUTPUT_VARIABLE server)
  string(REGEX MATCH "[0-9]+" server "${server}")
  debian_package(postgresql postgresql-${server}-acetate "The PostgreSQL extension."
                 "postgresql-${server}, postgresql-${server}-postgis-3")
endif()
if(ACETATE_PYTHON)
  install(DIRECTORY ${PROJECT_BINARY_DIR}/python/acetate DESTINATION lib/python3/dist-packages
          COMPONENT python PATTERN __pycache__ EXCLUDE)
  get_directory_property(minor DIRECTORY ../plugins/python DEFINITION Python_VERSION_MINOR)
  math(EXPR next "${minor} + 1")
  debian_package(python python3-acetate "The Python package." "python3 (>= 3.${minor}), python3 (<< 3.${next})")
  set(CPACK_DEBIAN_PYTHON_PACKAGE_RECOMMENDS "python3-geopandas, python3-distributed")
endif()
include(CPack)
