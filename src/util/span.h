#pragma once

#include <cstdint>

namespace exsa {

/// A half-open range of positions, ranks or other numbers.
struct Span {
  std::uint64_t begin = 0;
  std::uint64_t end = 0;

  std::uint64_t size() const { return end - begin; }
  bool contains(std::uint64_t value) const { return value - begin < size(); }
  bool operator==(const Span&) const = default;
};

}  // namespace exsa
