#pragma once

#include <cstdint>

#include "extmem/integer_file.h"

namespace exsa {

/// A string of integer names in a file. A name is the number of symbols that are known to be less,
/// so a unique name is already the rank of its suffix. The last name is unique.
struct NameString {
  DataFile file;
  std::uint64_t length;

  static constexpr std::uint64_t encode(std::uint64_t name, bool unique) {
    return name << 1 | std::uint64_t{unique};
  }
  static constexpr std::uint64_t name_of(std::uint64_t entry) { return entry >> 1; }
  static constexpr bool is_unique(std::uint64_t entry) { return (entry & 1) != 0; }
  static constexpr unsigned entry_bytes(std::uint64_t length) { return bytes_for(2 * length); }
  /// The width of an entry in the file of ranks that is made from the string.
  static constexpr unsigned rank_bytes(std::uint64_t length) { return bytes_for(length); }

  IntegerReader read(MemoryBudget& budget) const {
    return {file, entry_bytes(length), budget, Caching::sequential()};
  }
};

}  // namespace exsa
