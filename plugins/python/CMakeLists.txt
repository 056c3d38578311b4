# Leaves the package, ready to import, in python/ of the build folder.
set(Python_EXECUTABLE /usr/bin/python3 CACHE FILEPATH "The Python to build the package for")
find_package(Python 3.9 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 CONFIG REQUIRED)

set(package ${PROJECT_BINARY_DIR}/python/acetate)
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
pybind11_add_module(acetate_python NO_EXTRAS ${sources})
set_target_properties(acetate_python PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package})
target_compile_options(acetate_python PRIVATE -O1)
target_link_libraries(acetate_python PRIVATE acetate::io acetate_arguments)

file(MAKE_DIRECTORY ${package})
file(GLOB modules CONFIGURE_DEPENDS acetate/*.py acetate/*.pyi acetate/py.typed)
foreach(module ${modules})
  configure_file(${module} ${package}/ COPYONLY)
endforeach()
