#pragma once

#include <cstdint>

#include "search/align/shared/placement.h"

namespace exsa {

/// The placement with the best net score on one diagonal, within `record`, which must lie in the
/// excerpt. It looks no further than to the first fall by `z_drop`, and does not set the net score.
/// Its score is zero or less if no base matches. It compares 32 bases at once, and then takes one
/// step for each mismatch.
Placement align_without_gaps(const OrientedRead& read, const Excerpt& excerpt, SignedSpan record,
                             std::int64_t diagonal, const AlignScores& scores);

}  // namespace exsa
