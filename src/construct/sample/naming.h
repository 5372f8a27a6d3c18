#pragma once

#include <cstdint>

#include "construct/item_layout.h"
#include "extmem/range_sort.h"

namespace exsa {

/// Lexicographic naming, as in DC3: replaces each sample by the number of samples with a lesser
/// key. Writes this NameString in text order, and returns the number of distinct names. Equal full
/// keys share a name. Each short key gets its own, so no later comparison passes a break.
///
/// I/O:    For each sample, a sort of 16 bytes and a scatter of 8.
/// Memory: All that the budget has left.
std::uint64_t name_samples(const ItemSource& samples, const Quantiles& quantiles,
                           const ItemLayout& layout, std::uint64_t pass_items, const File& names,
                           Workspace& workspace, const Progress& progress);

}  // namespace exsa
