# tools/package/ names the same libraries for programs that link the installed one.
find_package(Threads REQUIRED)
find_package(OpenMP REQUIRED COMPONENTS CXX)
find_package(PkgConfig REQUIRED)
find_package(hwy REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(BZip2 REQUIRED)
find_package(LibLZMA REQUIRED)
pkg_check_modules(deflate REQUIRED IMPORTED_TARGET libdeflate)
pkg_check_modules(isal REQUIRED IMPORTED_TARGET libisal)
pkg_check_modules(zstd REQUIRED IMPORTED_TARGET libzstd)
pkg_check_modules(htslib REQUIRED IMPORTED_TARGET htslib)
pkg_check_modules(xxhash REQUIRED IMPORTED_TARGET libxxhash)
# STXXL and ips4o ship neither a CMake package nor a pkg-config file.
find_library(STXXL_LIBRARY stxxl REQUIRED)
find_path(STXXL_INCLUDE_DIR stxxl.h REQUIRED)
find_path(IPS4O_INCLUDE_DIR ips4o.hpp PATH_SUFFIXES ips4o REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(exsa STATIC ${sources})
add_library(exsa::exsa ALIAS exsa)
exsa_precompile_headers(exsa)
exsa_join_sources(exsa)
# Highway includes the kernels once for each instruction set. The others take long, and seldom change.
set_source_files_properties(search/align/shared/kernels.cpp search/align/long/band_kernel.cpp
                            extmem/merge/memory_sort.cpp extmem/merge/run_merger.cpp
                            PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
# It goes into shared objects too, such as the Python module. Nothing there replaces its functions,
# so they may still be inlined.
set_target_properties(exsa PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_compile_options(exsa PRIVATE -fno-semantic-interposition)
target_compile_features(exsa PUBLIC cxx_std_20)
target_compile_definitions(exsa PRIVATE EXSA_VERSION="${PROJECT_VERSION}")
target_include_directories(exsa PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                                PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_include_directories(exsa SYSTEM PRIVATE ${STXXL_INCLUDE_DIR} ${IPS4O_INCLUDE_DIR})
target_link_libraries(exsa PRIVATE ${STXXL_LIBRARY} OpenMP::OpenMP_CXX Threads::Threads fmt::fmt
                                   hwy::hwy hwy::hwy_contrib
                                   $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>
                                   PkgConfig::htslib PkgConfig::xxhash PkgConfig::isal PkgConfig::deflate
                                   BZip2::BZip2 LibLZMA::LibLZMA PkgConfig::zstd)

# The library with its private headers, for the commands and the tests.
add_library(exsa_internal INTERFACE)
target_include_directories(exsa_internal INTERFACE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(exsa_internal INTERFACE exsa fmt::fmt)
