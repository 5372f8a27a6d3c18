#pragma once

#include "exsa/align.h"
#include "extmem/memory/workspace.h"
#include "index/stored_index.h"
#include "search/reads/alignment.h"
#include "search/reads/read_source.h"
#include "search/reads/result_sink.h"

namespace exsa {

/// Aligns all reads, of which none may be longer than kLongestAlignedRead.
///
/// If the index fits in memory, each thread takes a block of reads through all steps of an Aligner.
/// Otherwise the reads wait on the scratch disks, and all their blocks take each step together,
/// with a sweep between two steps.
///
/// I/O: For each batch of stored reads, two sweeps of the index. If the text does not fit either,
///      five more of the text alone. The reads are read once more than there are sweeps.
AlignSummary align_to_sink(const StoredIndex& index, const AlignOptions& options,
                           ReadSource& source, ResultSink<Alignment>& sink, Workspace& workspace);

}  // namespace exsa
