#pragma once

#include "exsa/align.h"
#include "index/stored_index.h"
#include "util/setting.h"

namespace exsa {

inline constexpr Setting kLeastScoreSetting{.field = "AlignScores::least", .flag = "--min-score"};
inline constexpr Setting kHiCSetting{.field = "AlignOptions::hi_c", .flag = "--hi-c"};
inline constexpr Setting kInsertSizeSetting{.field = "AlignOptions::insert_size",
                                            .flag = "--insert-size"};

/// Throws UsageError for options, or an index, with which no alignment can be made.
void check_align_options(const StoredIndex& index, const AlignOptions& options);

}  // namespace exsa
