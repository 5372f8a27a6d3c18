#pragma once

#include "extmem/containers/spool.h"
#include "search/mems/outer_matches.h"

namespace exsa {

/// Finds outer matches in two rounds of look-ups, however long the query is.
///
/// The longest match at a position never ends before that of the position to its left, and an outer
/// match starts wherever it ends later. The first round finds those ends at every few positions.
/// If two neighbouring samples end alike, no outer match starts between them. Nor does a long one
/// if the right sample's match is very short. The second round looks up what is still in doubt.
///
///     position   0  1  2  3  4  5  6  7  8
///     round 1   30          30          41     Nothing starts at 1 to 4.
///     round 2                  30 41 41        An outer match runs from 6 to 41.
///
/// A look-up sees only so many letters. A longer match is pieced together from samples that lie on
/// one diagonal. Where they do not, as in a long repeat, the starts are added to `unsettled`.
///
/// I/O:    That of two Lookups, with up to 64 bytes a look-up, for each part of the query. A part
/// is
///         as long as scratch space allows.
/// Memory: What the budget has left.
void sample_outer_matches(const MatchingJob& job, const MatchVisitor& visit, Spool<Span>& unsettled,
                          const Progress& progress);

}  // namespace exsa
