#pragma once

#include <concepts>
#include <cstdint>

namespace exsa {

/// An integer that counts along one axis. It converts to and from plain integers, so arithmetic
/// reads as usual, but not to another axis: `lcp[position]` and `text.code(rank)` do not compile.
template <class Axis>
class Coordinate {
 public:
  Coordinate() = default;
  template <std::integral Integer>
  constexpr Coordinate(Integer value)  // NOLINT(google-explicit-constructor)
      : value_(static_cast<std::uint64_t>(value)) {}

  // NOLINTNEXTLINE(google-explicit-constructor)
  constexpr operator std::uint64_t() const { return value_; }
  /// From version 10 on, {fmt} does not use that conversion.
  friend constexpr std::uint64_t format_as(Coordinate coordinate) { return coordinate.value_; }

  constexpr Coordinate& operator+=(std::uint64_t step) { return *this = value_ + step; }
  constexpr Coordinate& operator-=(std::uint64_t step) { return *this = value_ - step; }
  constexpr Coordinate& operator++() { return *this += 1; }
  constexpr Coordinate& operator--() { return *this -= 1; }
  constexpr Coordinate operator++(int) { return value_++; }
  constexpr Coordinate operator--(int) { return value_--; }

 private:
  std::uint64_t value_;
};

/// A zero-based offset into the text: all records, each followed by a separator.
using Position = Coordinate<struct TextAxis>;
/// A zero-based place in the suffix array.
using Rank = Coordinate<struct SuffixArrayAxis>;

}  // namespace exsa
