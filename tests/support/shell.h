#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

#include "support/temporary_directory.h"

namespace exsa::test {

struct ShellResult {
  int status = 0;  ///< The exit status, or 128 plus the signal.
  std::string out;
  std::string err;
};

/// Runs bash commands in a directory of its own, with the freshly built `exsa` on the PATH.
/// $RAGOUT and $SMALT are the directories of the real genomes, and $SOURCE is the source tree.
/// Progress is put off, so that stderr is the same on a slow machine.
class Shell : public TemporaryDirectory {
 public:
  /// The script stops at the first failure, within a pipeline too.
  ShellResult run(std::string_view script) const;
  /// Returns stdout, and throws with stderr if the script fails.
  std::string output_of(std::string_view script) const;
  /// Runs one command, which must succeed, and returns its peak resident size in bytes.
  std::uint64_t peak_memory_of(std::string_view command) const;
};

std::filesystem::path source_directory();
/// The directory with one folder for each bacterial species, which scripts/test unpacks.
std::filesystem::path ragout_directory();

}  // namespace exsa::test
