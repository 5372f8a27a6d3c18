#pragma once

#include <cstdint>

namespace exsa {

/// A fraction of the memory that a stage has. Each stage names its shares at the top of its file.
struct MemoryShare {
  std::uint64_t numerator;
  std::uint64_t denominator;

  constexpr std::uint64_t of(std::uint64_t bytes) const { return bytes / denominator * numerator; }
};

}  // namespace exsa
