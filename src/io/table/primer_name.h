#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace exsa {

/// What a primer's name says about its pair.
///
///     text                stem       side      number
///     V4_F, V4-rev, V4R   V4         F, rev, R
///     GAPDH_F2            GAPDH      F         2
///     amp_1_LEFT_alt3     amp_1      LEFT
struct PrimerName {
  std::string text;
  std::string stem;
  bool is_reverse = false;
  /// Tells the pairs of one stem apart. What follows LEFT or RIGHT only counts alternatives.
  std::string number;
};

/// Empty if the name tells no side.
std::optional<PrimerName> read_primer_name(std::string_view text);
/// As 515F and 806R are, or Bakt_341F and Bakt_805R. In 1F and 2R the numbers count pairs.
bool are_named_by_position(const PrimerName& forward, const PrimerName& reverse);
/// As N1-P and RdRp_probe2 are.
bool is_probe_name(std::string_view text);

}  // namespace exsa
