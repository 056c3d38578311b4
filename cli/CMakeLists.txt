find_package(CLI11 CONFIG REQUIRED)

add_executable(acetate arguments.cpp main.cpp progress_bar.cpp report.cpp)
target_link_libraries(acetate PRIVATE acetate::io CLI11::CLI11)

# It runs once, and optimising it takes longer than any other file.
set_source_files_properties(arguments.cpp PROPERTIES COMPILE_OPTIONS -O0)

install(TARGETS acetate COMPONENT program)
