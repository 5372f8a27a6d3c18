#pragma once

#include <cstdint>

#include "construct/rank/names.h"
#include "util/progress.h"

namespace exsa {

/// The rounds of prefix doubling. A round joins the names at i, i + step, i + 2 step, ... into one
/// integer, sorts those, and so finds names for a longer stretch of the string.
///
/// I/O:    For each symbol that takes part, a sort of 16 bytes and a scatter of 8. The string is
///         read twice and written once.
/// Memory: All that the budget has left.
class DoublingRounds {
 public:
  struct Settings {
    std::uint64_t chunk_symbols;  ///< A power of two, and at most 2^13.
    std::uint64_t pass_items;
    unsigned least_bits;  ///< No more names are joined than would fit at this width.
  };

  /// The names that are joined. Each stands for `step` symbols.
  struct Join {
    const NameString& names;
    std::uint64_t step;
    unsigned count;
  };

  DoublingRounds(const Settings& settings, Workspace& workspace)
      : settings_(settings), workspace_(workspace) {}

  /// How many names of this string fit in an integer: two to four.
  unsigned most_joined(const NameCounts& names) const;

  /// Writes the string with new names for its tied symbols.
  NameCounts refine(const Join& join, const File& result, const Progress& progress);
  /// Writes a string that has a name for each of the `count` samples in `picks`.
  NameCounts name_picks(const Join& join, const File& picks, std::uint64_t count,
                        const File& result, const Progress& progress);
  /// As `refine`, but the rank of each symbol's pick is joined on too, which leaves no tie.
  NameCounts resolve(const Join& join, const File& picks, const File& pick_ranks,
                     std::uint64_t pick_count, const File& result, const Progress& progress);

 private:
  struct Round;
  class TupleScanner;
  class Renamer;

  NameCounts run(const Round& round, const File& result, const Progress& progress);

  Settings settings_;
  Workspace& workspace_;
};

}  // namespace exsa
