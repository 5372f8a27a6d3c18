#pragma once

#include <functional>

#include "search/align/shared/banded.h"
#include "search/align/short/read_state.h"

namespace exsa {

/// The fall in score at which an alignment of this read is cut: `z_drop`, or less if a part of the
/// read lies inverted within its text. In a genome rich in A and T, a path of many small gaps
/// crosses an inversion of 50 bases for a loss of only 50 points.
int tolerated_drop(const Placement& alignment, const ReadState& read, const AlignScores& scores);

/// Calls `visit` for the pieces that are left of an alignment once it is cut wherever its score
/// falls by more than `most_drop`, as across an inversion or a run of N. As in BWA-MEM, the bases
/// of one long gap do not count towards the fall. The pieces' net scores are not set.
void split_at_drops(const BandedAligner::Result& result, const AlignScores& scores, int most_drop,
                    const std::function<void(const Placement&)>& visit);

}  // namespace exsa
