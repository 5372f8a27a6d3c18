#pragma once

#include "extmem/distribute/scatter.h"
#include "index/stored_index.h"
#include "util/span.h"

namespace exsa {

/// Shows, in order, the entries in `range` of the child table of Abouelhoda, Kurtz and Ohlebusch
/// (2004), in its one-field form. docs/arrays.md defines them. `visit` counts from `range.begin`.
/// `scan_progress` is complete before the first entry is shown.
///
/// I/O:    One read of the LCP array, and 8 bytes written and read for each entry in `range`.
/// Memory: Most of what the budget has left. The stack of open intervals spills to disk.
void compute_child_table(
    const StoredIndex& index, Span range, Workspace& workspace, const Scatter::Visitor& visit,
    const Progress& scan_progress = [](double) {});

}  // namespace exsa
