#pragma once

#include <cstdint>

#include "io/file/data_file.h"
#include "util/coordinates.h"
#include "util/letter_codes.h"

namespace exsa {

inline constexpr std::uint64_t kMostPositions = std::uint64_t{1} << 40;
/// How the position after each record reads. No alphabet has this character.
inline constexpr char kSeparator = '\n';
/// The break directory has one entry for each 2^12 positions.
inline constexpr unsigned kBreakTileBits = 12;

/// Consecutive breaks that are the same character, as stored.
struct BreakRun {
  Position begin;
  std::uint64_t end_and_character;

  static BreakRun of(Position begin, Position end, char character) {
    return {begin, end << 8 | static_cast<unsigned char>(character)};
  }
  Position end() const { return end_and_character >> 8; }
  char character() const { return static_cast<char>(end_and_character); }
};

/// The files of a text; docs/format.md specifies them.
struct PackedText {
  const LetterCodes* codes;
  std::uint64_t length;
  DataFile letters;  ///< Words of codes, first letter in the top bits. Breaks are zeros.
  DataFile breaks;
  DataFile break_directory;
};

}  // namespace exsa
