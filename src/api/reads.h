#pragma once

#include "exsa/align.h"
#include "extmem/memory/workspace.h"

namespace exsa {

// The public calls, in a workspace that the caller has made. Without `visit`, they write SAM or
// BAM.

AlignSummary align_reads(const StoredIndex& index, const AlignOptions& options,
                         Workspace& workspace, const AlignmentVisitor* visit = nullptr);
MatchSummary match_reads(const StoredIndex& index, const MatchOptions& options,
                         Workspace& workspace, const AlignmentVisitor* visit = nullptr);

}  // namespace exsa
