#pragma once

#include <cstdint>

#include "text/packed_text.h"

namespace exsa {

/// A place where a query matches, and what the text has at each mismatch, so that reporting it
/// needs no text. Everything is told along the forward strand.
///
/// Hits are ordered by mismatches, then by position, and then forward before reverse. As neither
/// depends on how a hit was found, every kind of index and of access gives the same answers.
struct alignas(16) Hit {
  /// Of a hit with more mismatches, only their number can be told.
  static constexpr unsigned kMostDescribed = 3;
  static constexpr unsigned kOffsetBits = 20;
  static constexpr unsigned kOrderBits = 50;

  std::uint64_t offsets = 0;  ///< Of the mismatches within the query, ascending from the low bits.
  std::uint64_t order = 0;    ///< Mismatches, position, strand and the text's three letters.

  static constexpr Hit at(std::uint64_t mismatches, Position position, bool reverse = false) {
    return {.order = mismatches << 47 | position << 7 | std::uint64_t{reverse} << 6};
  }
  void set_mismatch(unsigned number, std::uint64_t offset, std::uint64_t text_code) {
    offsets |= offset << number * kOffsetBits;
    order |= text_code << number * 2;
  }

  unsigned mismatches() const { return static_cast<unsigned>(order >> 47); }
  Position position() const { return order >> 7 & low_bits(40); }
  bool reverse() const { return (order >> 6 & 1) != 0; }
  std::uint64_t offset(unsigned number) const {
    return offsets >> number * kOffsetBits & low_bits(kOffsetBits);
  }
  unsigned text_code(unsigned number) const { return order >> number * 2 & 3; }

  bool operator<(const Hit& other) const { return order < other.order; }
};

}  // namespace exsa
