#pragma once

#include "construct/lcp_packing.h"
#include "construct/sort/pending_arrays.h"
#include "util/progress.h"

namespace exsa {

/// Answers all questions of a pass. The threads share one segment of the table at a time.
///
/// I/O:    One read of the segments that are asked about. Each question is read, and its answer
///         written.
/// Memory: A segment, and four batches for each thread.
void answer_questions(PendingArrays& pending, const LcpPacking& coding, Workspace& workspace,
                      const Progress& progress);

}  // namespace exsa
