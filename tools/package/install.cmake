# What `cmake --install` delivers: the components `program` and `library`.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

# Libraries from a prefix of the user's own are then found without LD_LIBRARY_PATH.
set_target_properties(exsa_command PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS exsa_command COMPONENT program)
install(FILES ${manual_page} DESTINATION ${CMAKE_INSTALL_MANDIR}/man1 COMPONENT program)
install(FILES ${bash_completion} DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions
        RENAME exsa COMPONENT program)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs/ TYPE DOC COMPONENT program)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/scripts/cluster DESTINATION ${CMAKE_INSTALL_DATADIR}/exsa
        USE_SOURCE_PERMISSIONS COMPONENT program)

set(package_directory ${CMAKE_INSTALL_LIBDIR}/cmake/exsa)
install(TARGETS exsa EXPORT exsa COMPONENT library INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY ${PROJECT_SOURCE_DIR}/include/ TYPE INCLUDE COMPONENT library)
install(EXPORT exsa NAMESPACE exsa:: FILE exsa-targets.cmake DESTINATION ${package_directory}
        COMPONENT library)
# The public headers only ever grow, so any later release serves.
write_basic_package_version_file(exsa-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${CMAKE_CURRENT_LIST_DIR}/exsa-config.cmake
              ${CMAKE_CURRENT_BINARY_DIR}/exsa-config-version.cmake
        DESTINATION ${package_directory} COMPONENT library)
