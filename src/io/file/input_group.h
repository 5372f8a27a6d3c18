#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <span>

#include "io/file/input_file.h"

namespace exsa {

class PipeRelay;

/// The input files of one run, such as the mates of read pairs.
///
/// If several are pipes, one program may be writing them all, as `samtools fastq -1 p1 -2 p2` does.
/// It would wait for room in one pipe while we wait for data in another, for ever. So a thread
/// takes from whichever pipe has data, and keeps what is not wanted yet. The writer may then open
/// and fill the pipes in any order, even one after the other.
///
/// I/O:    What a pipe delivers far ahead of its turn waits in `scratch_directory`.
/// Memory: 64 KiB for each pipe, if there are several.
class InputGroup {
 public:
  InputGroup(std::span<const std::filesystem::path> paths,
             const std::filesystem::path& scratch_directory);

  /// Opens one of the paths. Call it only when that file is about to be read.
  InputFile open(const std::filesystem::path& path) const;
  std::uint64_t memory() const { return memory_; }

 private:
  std::shared_ptr<PipeRelay> relay_;  ///< Null for fewer than two pipes. Open files share it.
  std::uint64_t memory_ = 0;
};

}  // namespace exsa
