#pragma once

#include <fmt/format.h>

#include <cstdint>

#include "exsa/error.h"
#include "util/letter_codes.h"
#include "util/setting.h"

// Checks of a call's options. They throw UsageError.

namespace exsa {

inline void require_at_least(const Setting& setting, std::uint64_t value, std::uint64_t least) {
  if (value >= least) return;
  throw UsageError(fmt::format("{} cannot be {}; give {} or more", setting.name(), value, least));
}

inline void require_at_most(const Setting& setting, std::uint64_t value, std::uint64_t most) {
  if (value <= most) return;
  throw UsageError(fmt::format("{} cannot be {}; give 0 to {}", setting.name(), value, most));
}

/// For an option that is set, and means nothing in another alphabet.
inline void require_dna(const Setting& setting, Alphabet alphabet) {
  if (alphabet == Alphabet::dna) return;
  throw UsageError(fmt::format("{} is for DNA, but the index holds {}; drop the option",
                               setting.name(), alphabet_name(alphabet)));
}

}  // namespace exsa
