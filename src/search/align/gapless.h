#pragma once

#include <cstdint>

#include "search/align/placement.h"

namespace exsa {

/// The placement of most merit on one diagonal, within `record`, which must lie in the excerpt. It
/// looks no further than to the first fall by `z_drop`, and does not set the merit.
/// Its score is zero or less if no base matches. It compares 32 bases at once, and then takes one
/// step for each mismatch.
Placement align_without_gaps(const OrientedRead& read, const Excerpt& excerpt, SignedSpan record,
                             std::int64_t diagonal, const AlignScores& scores);

}  // namespace exsa
