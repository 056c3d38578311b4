find_package(CLI11 CONFIG REQUIRED)

# The Python package's command takes the same arguments.
add_library(acetate_arguments OBJECT arguments.cpp)
target_include_directories(acetate_arguments INTERFACE .)
target_link_libraries(acetate_arguments PUBLIC acetate::io PRIVATE CLI11::CLI11)

add_executable(acetate main.cpp progress_bar.cpp report.cpp)
target_link_libraries(acetate PRIVATE acetate_arguments)

# The parser runs only once, and optimising it would take longer than compiling any other file.
set_source_files_properties(arguments.cpp PROPERTIES COMPILE_OPTIONS -O0)

install(TARGETS acetate COMPONENT program)
