#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "index/stored_index.h"

namespace exsa {

/// Which distinct, non-empty substrings of the forward strand count. All conditions must hold.
struct SubstringQuery {
  std::optional<std::string> of;             ///< They are substrings of this genome.
  std::optional<std::uint64_t> occurrences;  ///< They occur exactly this often ...
  std::optional<std::string> in;             ///< ... in this genome, or else in what `of` covers.
  std::optional<std::string> good_letters;   ///< Of letters outside this set ...
  std::uint64_t most_bad = 0;                ///< ... they have no more than this.
};

/// Throws UsageError for an unknown genome, or a letter outside the alphabet.
///
/// I/O:    One read of the arrays. With `good_letters`, also an external sort of a record for each
///         suffix, and a read of the text.
/// Memory: An IntervalStack for each thread, or three quarters of what is left for the sort.
Uint128 count_substrings(const StoredIndex& index, const SubstringQuery& query,
                         Workspace& workspace);

}  // namespace exsa
