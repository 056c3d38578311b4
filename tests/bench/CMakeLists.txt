# Each .cpp here is a program that scripts/bench builds when it needs it.
file(GLOB programs CONFIGURE_DEPENDS *.cpp)
foreach(source ${programs})
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_compile_options(${name} PRIVATE -w)
  target_link_libraries(${name} PRIVATE acetate::io PkgConfig::IO_TESTS PkgConfig::ORACLES TBB::tbb)
endforeach()
target_link_libraries(s2_overlay PRIVATE ${S2_LIBRARY} absl::flat_hash_map absl::btree OpenSSL::Crypto)
