#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string_view>
#include <vector>

#include "exsa/observer.h"

namespace exsa {

/// What one call may use. Results never depend on these values.
struct Resources {
  /// Bytes of resident memory, at least 32 MiB. Zero follows the job's limit (cgroup or Slurm).
  std::uint64_t memory = 0;
  /// Zero follows the job's share of processors (affinity, cgroup or Slurm).
  unsigned threads = 0;
  /// One directory for each disk. By default a build works beside its index, and a query in TMPDIR.
  std::vector<std::filesystem::path> scratch_directories;
  /// Keeps scratch data out of the page cache.
  bool direct_io = false;
  /// Hears of progress and oddities, and can stop the call. It may be null.
  Observer* observer = nullptr;
  /// A limit in bytes on temporary files, or zero for none. Look-ups shrink their batches to keep
  /// it; any other call that needs more throws IoError.
  std::uint64_t max_disk = 0;
};

/// Reads a size as the commands do: 64M, 1.5G or 512MiB, in powers of 1024. Empty if it is none.
std::optional<std::uint64_t> parse_size(std::string_view text);

}  // namespace exsa
