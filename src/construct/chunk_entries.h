#pragma once

#include <cstdint>

#include "extmem/memory/budget.h"
#include "io/file/file.h"
#include "util/bits.h"

namespace exsa {

/// The entries of a file in text order for the samples of one chunk. Entry 0 is that of the last
/// sample of the earlier chunks, so a position's pick has the number of the anchors up to it.
class ChunkEntries {
 public:
  /// A form that is cheap to copy into a hot loop.
  struct View {
    const std::byte* bytes;
    std::uint64_t width;
    std::uint64_t mask;

    std::uint64_t operator[](std::uint64_t at) const {
      return exsa::load<std::uint64_t>(bytes + at * width) & mask;
    }
  };

  ChunkEntries(const File& file, unsigned width, std::uint64_t most_samples, MemoryBudget& budget)
      : file_(file),
        width_(width),
        bytes_(budget, (most_samples + 1) * width + sizeof(std::uint64_t)) {}

  View load(std::uint64_t samples_before, std::uint64_t count) {
    file_.read(subtract_or_zero(samples_before, 1) * width_,
               bytes_.first((count + 1) * width_).subspan(samples_before == 0 ? width_ : 0));
    return {bytes_.data(), width_, low_bits(8 * width_)};
  }

 private:
  const File& file_;
  std::uint64_t width_;
  Buffer<std::byte> bytes_;
};

}  // namespace exsa
