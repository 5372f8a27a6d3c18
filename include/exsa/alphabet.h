#pragma once

#include <array>
#include <string_view>

namespace exsa {

/// Says which characters are letters, and which are breaks that match nothing.
enum class Alphabet {
  dna,      ///< A, C, G and T. Case is folded, U is T, and other IUPAC codes, X and gaps break.
  protein,  ///< A to Z. Case is folded, and X, `*`, `-` and `.` break.
  text,     ///< Printable ASCII without the space. Case counts.
};
/// As commands and Python spell them, in that order.
inline constexpr std::array<std::string_view, 3> kAlphabetNames{"dna", "protein", "text"};

}  // namespace exsa
