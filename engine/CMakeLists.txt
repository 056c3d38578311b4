file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(acetate_engine STATIC ${sources})
target_link_libraries(acetate_engine PUBLIC Boost::headers PRIVATE TBB::tbb PkgConfig::ACETATE_GMP)
acetate_library(engine)
