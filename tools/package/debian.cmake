# `cpack -G DEB` makes a package of each component: exsa and libexsa-dev.
set(CPACK_GENERATOR DEB)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_STRIP_FILES ON)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ
                                                GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)

# Whoever makes a package maintains it.
if(NOT CPACK_PACKAGE_CONTACT)
  foreach(field IN ITEMS name email)
    execute_process(COMMAND git config user.${field} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
                    OUTPUT_VARIABLE git_${field} OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  endforeach()
  set(CPACK_PACKAGE_CONTACT "unknown")
  if(git_name AND git_email)
    set(CPACK_PACKAGE_CONTACT "${git_name} <${git_email}>")
  endif()
endif()

set(CPACK_DEBIAN_PROGRAM_PACKAGE_NAME exsa)
set(CPACK_DEBIAN_PROGRAM_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PROGRAM_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PROGRAM_PACKAGE_SUGGESTS "bash-completion, samtools, snakemake")
set(CPACK_DEBIAN_PROGRAM_DESCRIPTION
    "Builds the suffix and LCP arrays of FASTA genomes on disk, in a fixed amount
of memory. From those files it matches reads, and finds repeats, k-mers and
the substrings that genomes share.")

set(CPACK_DEBIAN_LIBRARY_PACKAGE_NAME libexsa-dev)
set(CPACK_DEBIAN_LIBRARY_PACKAGE_SECTION libdevel)
set(CPACK_DEBIAN_LIBRARY_PACKAGE_DEPENDS "libbz2-dev, libdeflate-dev, libfmt-dev, libhts-dev, \
libhwy-dev, libisal-dev, liblzma-dev, libstxxl-dev, libxxhash-dev, libzstd-dev, pkgconf")
set(CPACK_DEBIAN_LIBRARY_PACKAGE_RECOMMENDS "cmake, g++")
set(CPACK_DEBIAN_LIBRARY_DESCRIPTION "The static C++ library, its headers and its CMake package.")

include(CPack)
