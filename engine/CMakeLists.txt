file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(acetate_engine STATIC ${sources})
target_link_libraries(acetate_engine PUBLIC Boost::headers PRIVATE TBB::tbb PkgConfig::ACETATE_GMP)
acetate_library(engine)

if(ACETATE_SANITIZE MATCHES thread)
  set_source_files_properties(support/parallel.cpp PROPERTIES
    COMPILE_OPTIONS -fno-sanitize=thread COMPILE_DEFINITIONS ACETATE_THREAD_SANITIZER)
endif()
