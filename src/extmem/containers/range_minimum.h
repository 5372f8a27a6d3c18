#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "extmem/memory/budget.h"
#include "util/bits.h"

namespace exsa {

/// The minimum of any range of an array in memory. Above the array stand the minima of its blocks,
/// above those the minima of theirs, and so on; a query scans at most two blocks on each level.
///
/// Memory: `bytes_for_minima`. The array must outlive this.
class RangeMinimum {
 public:
  /// Integers of `width` bytes each. Eight bytes can be read from the start of the last.
  struct Values {
    const std::byte* bytes;
    std::size_t count;
    unsigned width;

    std::uint64_t operator[](std::size_t at) const {
      return load<std::uint64_t>(bytes + at * width) & low_bits(8 * width);
    }
  };

  static constexpr std::uint64_t bytes_for_minima(std::uint64_t count) {
    return count / (kBlock - 1) * sizeof(std::uint64_t) + kPageBytes;
  }

  RangeMinimum(Values values, MemoryBudget& budget, unsigned threads);
  RangeMinimum(std::span<const std::uint64_t> values, MemoryBudget& budget)
      : RangeMinimum({std::as_bytes(values).data(), values.size(), 8}, budget, 1) {}

  /// The range, from `begin` up to `end`, must not be empty.
  std::uint64_t operator()(std::size_t begin, std::size_t end) const;

 private:
  static constexpr std::size_t kBlock = 32;  ///< A few cache lines.

  Buffer<std::uint64_t> minima_;
  std::vector<Values> levels_;
};

}  // namespace exsa
