#pragma once

#include "exsa/search.h"
#include "extmem/workspace.h"
#include "index/stored_index.h"

namespace exsa {

/// The public call, in a workspace that the caller has made.
MatchSummary match_reads(const StoredIndex& index, const MatchOptions& options,
                         Workspace& workspace);

}  // namespace exsa
