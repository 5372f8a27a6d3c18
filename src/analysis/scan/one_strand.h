#pragma once

#include <fmt/format.h>

#include "index/stored_index.h"
#include "util/setting.h"

namespace exsa {

/// For the calls that compare genomes. An assembly may hold either strand of each contig, so on one
/// strand even two copies of a genome can seem to share nothing.
inline void warn_if_one_strand(const StoredIndex& index, Monitor& monitor) {
  constexpr Setting kBothStrands{.field = "BuildOptions::both_strands", .flag = "--both-strands"};
  if (index.shape().alphabet != Alphabet::dna || index.shape().both_strands) return;
  monitor.warning(
      fmt::format("{}: this index has the forward strand only, so what genomes share on opposite "
                  "strands is missed; build it again with {}{}",
                  index.directory().string(), kBothStrands.name(),
                  settings_are_flags() ? " --force" : " and force"));
}

}  // namespace exsa
