#pragma once

#include "exsa/align.h"
#include "index/stored_index.h"
#include "util/setting.h"

namespace exsa {

inline constexpr Setting kLeastScoreSetting{.field = "AlignScores::least", .flag = "--min-score"};
inline constexpr Setting kHiCSetting{.field = "AlignOptions::hi_c", .flag = "--hi-c"};
inline constexpr Setting kInsertSizeSetting{.field = "AlignOptions::insert_size",
                                            .flag = "--insert-size"};
inline constexpr Setting kQueryKindSetting{.field = "AlignOptions::kind", .flag = "-x"};
inline constexpr Setting kAlignmentFormatSetting{.field = "AlignOptions::format",
                                                 .flag = "--format"};
inline constexpr Setting kBamSetting{.field = "AlignOptions::bam", .flag = "--bam"};

/// Throws UsageError unless the value lies from `least` to `most`.
void check_range(const Setting& setting, std::int64_t value, std::int64_t least, std::int64_t most);

/// Throws UsageError for options, or an index, with which no alignment can be made.
void check_align_options(const StoredIndex& index, const AlignOptions& options);
/// The same for those that do not go with the kind of query, once that is known.
void check_options_of_kind(const AlignOptions& options, QueryKind kind, bool writes_sam);

}  // namespace exsa
