#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "exsa/index.h"
#include "exsa/resources.h"

namespace exsa {

/// Which distinct, non-empty substrings of the forward strand count. All conditions must hold.
struct SubstringOptions {
  std::optional<std::string> of;             ///< They are substrings of this genome.
  std::optional<std::uint64_t> occurrences;  ///< They occur exactly this often ...
  std::optional<std::string> in;             ///< ... in this genome, or else in what `of` covers.
  std::optional<std::string> good_letters;   ///< Of letters outside this set ...
  std::uint64_t max_bad = 0;                 ///< ... they have no more than this.
};

/// The number `high` * 2^64 + `low`. A record of six billion bases has more than 2^64 substrings.
struct LargeCount {
  std::uint64_t high = 0;
  std::uint64_t low = 0;

  std::string to_string() const;
  bool operator==(const LargeCount&) const = default;
};

/// Throws UsageError for an unknown genome, or a letter outside the alphabet.
LargeCount count_substrings(const Index& index, const SubstringOptions& options = {},
                            const Resources& resources = {});

}  // namespace exsa
