#pragma once

#include <cstdint>
#include <span>

#include "extmem/memory.h"

namespace exsa {

/// The minimum of any range of an array in constant time, from a sparse table over its blocks.
///
/// Memory: Under half the size of the array, which must outlive it.
class RangeMinimum {
 public:
  RangeMinimum(std::span<const std::uint64_t> values, MemoryBudget& budget);

  /// The range, from `begin` up to `end`, must not be empty.
  std::uint64_t operator()(std::size_t begin, std::size_t end) const;

 private:
  static constexpr std::size_t kBlock = 64;

  std::uint64_t scan(std::size_t begin, std::size_t end) const;

  std::span<const std::uint64_t> values_;
  std::size_t blocks_;
  Buffer<std::uint64_t> table_;  ///< Row k has the minimum of 2^k blocks from each block on.
};

}  // namespace exsa
