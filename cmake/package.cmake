# The "library" component: headers, libraries, and a package for find_package(acetate).

include(CMakePackageConfigHelpers)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/acetate)

# Exports acetate_<part> as acetate::<part>, and installs any headers that are named.
function(acetate_library part)
  set(target acetate_${part})
  set(headers ${CMAKE_INSTALL_INCLUDEDIR}/acetate)
  add_library(acetate::${part} ALIAS ${target})
  set_target_properties(${target} PROPERTIES EXPORT_NAME ${part})
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${ACETATE_INCLUDE_DIR}>
                             $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  install(TARGETS ${target} EXPORT ${part} COMPONENT library)
  install(EXPORT ${part} NAMESPACE acetate:: DESTINATION ${package_folder} COMPONENT library)
  install(FILES ${ARGN} DESTINATION ${headers}/${part} COMPONENT library)
endfunction()

configure_file(${CMAKE_CURRENT_LIST_DIR}/acetateConfig.cmake.in acetateConfig.cmake @ONLY)
write_basic_package_version_file(acetateConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/acetateConfig.cmake ${PROJECT_BINARY_DIR}/acetateConfigVersion.cmake
              ${CMAKE_CURRENT_LIST_DIR}/dependencies.cmake
        DESTINATION ${package_folder} COMPONENT library)
