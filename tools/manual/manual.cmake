# The manual page and bash completion are made from the table of commands, so they cannot go stale.
file(GLOB sources CONFIGURE_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/*.cpp)
add_executable(write_manual ${sources})
target_link_libraries(write_manual PRIVATE exsa_commands)

set(manual_page ${PROJECT_BINARY_DIR}/exsa.1)
set(bash_completion ${PROJECT_BINARY_DIR}/exsa.bash)
add_custom_command(OUTPUT ${manual_page} ${bash_completion}
                   COMMAND write_manual ${manual_page} ${bash_completion}
                   DEPENDS write_manual VERBATIM)
add_custom_target(manual DEPENDS ${manual_page} ${bash_completion})
# A build of the program alone is then ready to install.
add_dependencies(exsa_command manual)
