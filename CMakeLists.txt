cmake_minimum_required(VERSION 3.22)
project(exsa VERSION 0.2.0 DESCRIPTION "External-memory genome indexer" LANGUAGES CXX)

option(BUILD_TESTING "Build the tests and the benchmark's helpers" ON)
option(EXSA_PYTHON "Build the Python module" OFF)
option(EXSA_WARNINGS_AS_ERRORS "Stop at the first compiler warning" OFF)
option(EXSA_PRECOMPILE_HEADERS "Build faster from scratch, but defeat ccache and clangd" OFF)
option(EXSA_JOIN_SOURCES "Compile neighbouring files as one unit, which is faster from scratch" ON)
set(EXSA_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion
                    -Wold-style-cast -Wnon-virtual-dtor -Wno-missing-field-initializers)
if(EXSA_WARNINGS_AS_ERRORS)
  add_compile_options(-Werror)
endif()
if(EXSA_SANITIZE)
  add_compile_options(-fsanitize=${EXSA_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${EXSA_SANITIZE})
endif()

find_package(fmt REQUIRED)

# Precompiles the headers that most files include, and any that follow the target's name.
function(exsa_precompile_headers target)
  if(EXSA_PRECOMPILE_HEADERS)
    target_precompile_headers(${target} PRIVATE <algorithm> <filesystem> <functional> <map> <memory>
                              <mutex> <optional> <span> <string> <vector> <fmt/format.h> ${ARGN})
  endif()
endfunction()

# Joins up to twelve files of a folder, as scripts/lint does, which keeps their private names apart.
function(exsa_join_sources target)
  if(NOT EXSA_JOIN_SOURCES)
    return()
  endif()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  # GCC takes a joined file for a header, whose private types would then leak.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    cmake_path(GET source PARENT_PATH folder)
    string(MD5 folder ${folder})
    list(LENGTH files_${folder} count)
    list(APPEND files_${folder} ${source})
    math(EXPR part "${count} / 12")
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${folder}_${part})
  endforeach()
endfunction()

add_subdirectory(src)
add_subdirectory(tools)
if(BUILD_TESTING)
  enable_testing()
  add_subdirectory(tests)
endif()
