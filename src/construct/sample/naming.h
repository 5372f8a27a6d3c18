#pragma once

#include <cstdint>

#include "construct/lcp_packing.h"
#include "construct/rank/names.h"
#include "extmem/distribute/item_source.h"
#include "util/progress.h"

namespace exsa {

struct NamingJob {
  ItemSource samples;
  Slices slices;
  std::uint64_t pass_items;
  ItemLayout layout;
  LcpPacking coding;
  const File& names;  ///< A NameString, in text order.
  /// A byte for each sample in sorted order: its packed LCP as far as the keys show it.
  const File& key_lcps;
};

/// Lexicographic naming, as in DC3: replaces each sample by the number of samples with a lesser
/// key. Equal full keys share a name. Each short key gets its own, so no later comparison passes a
/// break. No sample that shares its full key is marked as unique, even if its tie sets it apart.
///
/// I/O:    For each sample, a sort of 16 bytes and a scatter of 8.
/// Memory: All that the budget has left.
NameCounts name_samples(const NamingJob& job, Workspace& workspace, const Progress& progress);

}  // namespace exsa
