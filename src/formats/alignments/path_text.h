#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <utility>

#include "search/reads/long_alignment.h"

// The spellings of an alignment's path that PAF, SAM and BAM share.

namespace exsa {

struct PathStyle {
  bool eqx = false;  ///< CIGARs have = and X in place of M.
  bool cs = false;   ///< Lines have minimap2's `cs` tag.
};

/// BAM has 28 bits for the length of a step, and htslib reads no longer one in SAM either.
inline constexpr std::uint64_t kLongestCigarStep = (std::uint64_t{1} << 28) - 1;

/// Calls `visit` with as many steps as that length takes, which is none for zero.
template <class Visitor>
void visit_as_steps(CigarOperation operation, std::uint64_t length, Visitor&& visit) {
  while (length > 0) {
    const std::uint64_t part = std::min(length, kLongestCigarStep);
    visit(CigarStep{operation, static_cast<std::uint32_t>(part)});
    length -= part;
  }
}

/// Calls `visit` with each step of the CIGAR, without the clips.
template <class Visitor>
void for_each_cigar_step(const LongAlignment& alignment, bool eqx, Visitor&& visit) {
  CigarOperation operation = CigarOperation::aligned;
  std::uint64_t length = 0;
  alignment.contents.visit_steps([&](std::span<const CigarStep> steps) {
    for (const CigarStep& step : steps) {
      const auto next = eqx || is_gap(step.operation) ? step.operation : CigarOperation::aligned;
      if (next != operation) visit_as_steps(operation, std::exchange(length, 0), visit);
      operation = next;
      length += step.length;
    }
  });
  visit_as_steps(operation, length, visit);
}

/// Gives the value of the `cs` tag in pieces.
void spell_differences(const LongAlignment& alignment,
                       const std::function<void(std::string_view)>& sink);

/// The tags NM, AS and de, each behind a tab.
std::string score_tags(const LongAlignment& alignment);

/// Appends packed tags as SAM spells them, each behind a tab.
void append_tags_as_text(std::string_view tags, std::string& text);

}  // namespace exsa
