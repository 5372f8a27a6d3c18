#pragma once

#include "util/rebuild_advice.h"
#include "util/setting.h"

namespace exsa {

// What the messages of a build advise.

inline constexpr Setting kIndexSetting{.field = "BuildOptions::index", .flag = "-o"};
inline constexpr Setting kTwoStrandsSetting{.field = "BuildOptions::both_strands",
                                            .flag = "--both-strands"};
inline constexpr Setting kPrepareStage{.field = "prepare_shards",
                                       .flag = "exsa build --stage prepare --shards N"};
inline constexpr Setting kSortStage{.field = "sort_shard", .flag = "exsa build --stage sort"};
inline constexpr Setting kShardSetting{.field = "shard", .flag = "--shard"};

}  // namespace exsa
