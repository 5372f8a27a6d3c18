#pragma once

#include "exsa/align.h"
#include "extmem/workspace.h"
#include "index/stored_index.h"

namespace exsa {

/// The public call, in a workspace that the caller has made.
AlignSummary align_reads(const StoredIndex& index, const AlignOptions& options,
                         Workspace& workspace);

}  // namespace exsa
