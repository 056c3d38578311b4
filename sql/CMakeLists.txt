execute_process(COMMAND ${PG_CONFIG} --includedir-server --pkglibdir --sharedir
                OUTPUT_VARIABLE folders OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
string(REPLACE "\n" ";" folders "${folders}")
list(POP_FRONT folders headers libraries share)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(acetate_postgresql MODULE ${sources})
set_target_properties(acetate_postgresql PROPERTIES PREFIX "" OUTPUT_NAME acetate)
target_include_directories(acetate_postgresql SYSTEM PRIVATE ${headers})
target_link_libraries(acetate_postgresql PRIVATE acetate::engine TBB::tbb)
target_link_options(acetate_postgresql PRIVATE LINKER:--exclude-libs,ALL)

file(GLOB scripts CONFIGURE_DEPENDS acetate--*.sql)
install(TARGETS acetate_postgresql DESTINATION ${libraries} COMPONENT postgresql)
install(FILES acetate.control ${scripts} DESTINATION ${share}/extension COMPONENT postgresql)
