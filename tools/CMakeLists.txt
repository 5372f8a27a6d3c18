find_package(Boost REQUIRED COMPONENTS program_options)

# The table of commands, which the program runs and the manual describes.
file(GLOB sources CONFIGURE_DEPENDS *.cpp commands/*.cpp)
list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
add_library(exsa_commands STATIC ${sources})
target_include_directories(exsa_commands PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(exsa_commands PUBLIC exsa_internal PRIVATE Boost::program_options)
exsa_precompile_headers(exsa_commands)
exsa_join_sources(exsa_commands)

add_executable(exsa_command main.cpp)
set_target_properties(exsa_command PROPERTIES OUTPUT_NAME exsa
                                              RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(exsa_command PRIVATE exsa_commands)

if(EXSA_PYTHON)
  add_subdirectory(python)
endif()

include(manual/manual.cmake)
include(package/install.cmake)
include(package/launcher.cmake)
include(package/debian.cmake)
