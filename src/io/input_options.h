#pragma once

#include <cstdint>
#include <functional>
#include <string>

namespace exsa {

/// How a file is read. Apart from its decoder, a reader holds under 1 MiB whatever the file.
struct InputOptions {
  /// Hears of each kind of oddity once per file. May be empty.
  std::function<void(const std::string&)> warn;
  /// Decompresses on a second thread.
  bool read_ahead = false;
  /// The most that a bzip2, xz or zstd decoder may take. The default admits `xz -6` and `zstd -19`.
  std::uint64_t decoder_memory = std::uint64_t{9} << 20;
};

}  // namespace exsa
