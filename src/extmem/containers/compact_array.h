#pragma once

#include <cstdint>

#include "extmem/memory/budget.h"
#include "util/bits.h"

namespace exsa {

/// A zeroed array of integers up to `largest`, which takes four bytes an entry where that will do.
class CompactArray {
 public:
  static std::uint64_t entry_bytes(std::uint64_t largest) { return bits_for(largest) > 32 ? 8 : 4; }

  CompactArray(MemoryBudget& budget, std::uint64_t size, std::uint64_t largest)
      : is_wide_(entry_bytes(largest) == 8),
        narrow_(budget, is_wide_ ? 0 : size),
        wide_(budget, is_wide_ ? size : 0) {}

  std::uint64_t operator[](std::uint64_t at) const { return is_wide_ ? wide_[at] : narrow_[at]; }

  void set(std::uint64_t at, std::uint64_t value) {
    if (is_wide_) {
      wide_[at] = value;
    } else {
      narrow_[at] = static_cast<std::uint32_t>(value);
    }
  }

 private:
  bool is_wide_;
  Buffer<std::uint32_t> narrow_;
  Buffer<std::uint64_t> wide_;
};

}  // namespace exsa
