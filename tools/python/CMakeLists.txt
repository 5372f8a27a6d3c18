find_package(Python 3.9 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 2.10 CONFIG REQUIRED)

# The whole package is put together here, so it can be imported without being installed.
set(package ${PROJECT_BINARY_DIR}/python/exsa)
file(GLOB python_files CONFIGURE_DEPENDS exsa/*.py exsa/*.pyi exsa/py.typed)
foreach(file IN LISTS python_files)
  cmake_path(GET file FILENAME name)
  configure_file(${file} ${package}/${name} COPYONLY)
endforeach()

file(GLOB sources CONFIGURE_DEPENDS core/*.cpp)
pybind11_add_module(exsa_python NO_EXTRAS ${sources})
exsa_join_sources(exsa_python)
# Without exsa_internal, only the public headers can be included.
target_link_libraries(exsa_python PRIVATE exsa::exsa)
set_target_properties(exsa_python PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package})
