find_package(PkgConfig REQUIRED)
include(GoogleTest)
find_package(GTest REQUIRED)
pkg_check_modules(divsufsort REQUIRED IMPORTED_TARGET libdivsufsort)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support STATIC ${support_sources})
exsa_join_sources(test_support)
target_include_directories(test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(test_support PUBLIC exsa_internal GTest::gmock GTest::gtest_main)
target_compile_definitions(test_support PRIVATE EXSA_COMMAND="${PROJECT_BINARY_DIR}/exsa"
                                                EXSA_SOURCE_DIRECTORY="${PROJECT_SOURCE_DIR}")

# The suites share one precompiled header, and a target that builds it needs some source file.
file(CONFIGURE OUTPUT empty.cpp CONTENT "")
add_library(test_headers OBJECT ${CMAKE_CURRENT_BINARY_DIR}/empty.cpp)
target_link_libraries(test_headers PUBLIC exsa_internal GTest::gmock)
# The product's speed matters to the tests, but not their own.
target_compile_options(test_headers PUBLIC -O0)
exsa_precompile_headers(test_headers <random> <gmock/gmock.h>)

# One program for each directory that holds tests. All but cli/ call the library directly.
file(GLOB test_sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */*_test.cpp)
list(TRANSFORM test_sources REPLACE "/.*" "" OUTPUT_VARIABLE suites)
list(REMOVE_DUPLICATES suites)
add_custom_target(unit_tests)
foreach(suite IN LISTS suites)
  file(GLOB sources CONFIGURE_DEPENDS ${suite}/*.cpp)
  add_executable(${suite}_test ${sources})
  target_link_libraries(${suite}_test PRIVATE test_support test_headers PkgConfig::divsufsort)
  exsa_join_sources(${suite}_test)
  if(EXSA_PRECOMPILE_HEADERS)
    target_precompile_headers(${suite}_test REUSE_FROM test_headers)
  endif()
  if(suite STREQUAL "cli")
    add_dependencies(cli_test exsa_command exsa_launcher)
    gtest_discover_tests(cli_test PROPERTIES LABELS cli DISCOVERY_MODE PRE_TEST)
  else()
    add_dependencies(unit_tests ${suite}_test)
    gtest_discover_tests(${suite}_test PROPERTIES LABELS unit DISCOVERY_MODE PRE_TEST)
  endif()
endforeach()

if(EXSA_PYTHON)
  find_package(Python REQUIRED COMPONENTS Interpreter)
  add_test(NAME Python COMMAND Python::Interpreter -B -m pytest -q -p no:cacheprovider
                               -W ignore::exsa.ExsaWarning ${CMAKE_CURRENT_SOURCE_DIR}/python)
  set_tests_properties(Python PROPERTIES LABELS python ENVIRONMENT
                       "PYTHONPATH=${PROJECT_BINARY_DIR}/python;EXSA=${PROJECT_BINARY_DIR}/exsa")
endif()

# Only clang can link this; see scripts/fuzz.
add_executable(parser_fuzzer EXCLUDE_FROM_ALL fuzz/parser_fuzzer.cpp)
target_link_libraries(parser_fuzzer PRIVATE exsa_internal)
target_link_options(parser_fuzzer PRIVATE -fsanitize=fuzzer)

# One program for each file, in the build's tests/ directory, for scripts/bench.
file(GLOB benchmark_sources CONFIGURE_DEPENDS benchmarks/*.cpp)
add_custom_target(benchmarks)
foreach(source IN LISTS benchmark_sources)
  cmake_path(GET source STEM name)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE exsa_internal PkgConfig::divsufsort)
  add_dependencies(benchmarks ${name})
endforeach()
target_sources(search_methods PRIVATE support/top_down.cpp)
target_include_directories(search_methods PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
foreach(name IN ITEMS slow_disk lock_waits)
  add_library(${name} MODULE benchmarks/preload/${name}.cpp)
  target_link_libraries(${name} PRIVATE ${CMAKE_DL_LIBS})
  add_dependencies(benchmarks ${name})
endforeach()
