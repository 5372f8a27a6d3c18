# The bundle's bin/exsa. It is static, as the host's loader and libraries may be too old or absent.
add_executable(exsa_launcher EXCLUDE_FROM_ALL ${CMAKE_CURRENT_LIST_DIR}/launcher.cpp)
set_target_properties(exsa_launcher PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
if(NOT EXSA_SANITIZE)
  target_link_options(exsa_launcher PRIVATE -static -Wl,--gc-sections)
endif()
