#pragma once

#include <cstdint>

#include "extmem/containers/paged_file.h"
#include "index/branch_coding.h"
#include "index/stored_index.h"
#include "util/progress.h"

namespace exsa {

/// One thread's access to the branches (see branch_coding.h) of an index that has them.
///
/// Memory: `caching.bytes`; none if the file is mapped.
class BranchReader {
 public:
  BranchReader(const StoredIndex& index, MemoryBudget& budget, const Caching& caching)
      : bytes_(index.file(Part::branches), budget, caching),
        is_dna_(index.shape().alphabet == Alphabet::dna) {}

  unsigned operator[](Rank rank) {
    if (!is_dna_) return bytes_.get<std::uint8_t>(rank);
    const unsigned byte = bytes_.get<std::uint8_t>(rank / kDnaBranchesPerByte);
    return byte >> (rank % kDnaBranchesPerByte * kDnaBranchBits) & ((1U << kDnaBranchBits) - 1);
  }
  void prefetch(Rank rank) const { bytes_.prefetch(rank / (is_dna_ ? kDnaBranchesPerByte : 1)); }

 private:
  PagedFile bytes_;
  bool is_dna_;
};

/// The index itself if it has branches. Otherwise a copy whose table is derived from the text into
/// an unnamed scratch file, which counts against the scratch quota until the last copy goes.
/// A derived branch is right only where the LCP is below kLargeLcp.
///
/// I/O:    One read of the suffix array and the LCP bytes, and one of the text if it can be mapped.
///         Otherwise 7 bytes written and read for each rank, and a read of the text for each of
///         about 8 chunks of ranks, or more if scratch space is short.
/// Memory: All that the budget has left, but none afterwards.
StoredIndex with_branches(const StoredIndex& index, Workspace& workspace, const Progress& progress);

}  // namespace exsa
