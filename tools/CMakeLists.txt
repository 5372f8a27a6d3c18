find_package(Boost REQUIRED COMPONENTS program_options)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_executable(exsa_command ${sources})
set_target_properties(exsa_command PROPERTIES OUTPUT_NAME exsa
                                              RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_include_directories(exsa_command PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(exsa_command PRIVATE exsa_internal Boost::program_options)
exsa_precompile_headers(exsa_command)
