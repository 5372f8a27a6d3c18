#pragma once

#include <cstdint>

#include "construct/lcp/pair_file.h"
#include "construct/lcp_packing.h"
#include "construct/sample/ranked_sample.h"
#include "util/progress.h"

namespace exsa {

/// The width of a packed LCP in a text whose samples share at most `longest_match` letters.
inline unsigned packed_lcp_bytes(const LcpPacking& coding, std::uint64_t longest_match) {
  // Two suffixes share up to a key's length more than their picks.
  return bytes_for(coding.make(longest_match + 64, 0));
}

struct SampleLcpJob {
  const RankedSample& sample;
  LcpPacking coding;
  std::uint64_t pass_items;
  const PairFile& match_ends;
  DataFile key_lcps;
  const File& packed_lcps;
  unsigned packed_lcp_bytes;
};

/// Writes the packed LCP of each sample, by rank: the LCP array of the sample. A tied sample whose
/// value is not irreducible has the same match end as the sample before it in the text. If the one
/// at 100 has an LCP of 50, its end is 150, and the LCP of the next, at 107, is 150 - 107.
///
/// I/O:    A sort of the match ends, a read of the marks and ranks, and a scatter of 8 bytes for
///         each tied sample.
/// Memory: All that the budget has left.
void write_sample_lcps(const SampleLcpJob& job, Workspace& workspace, const Progress& progress);

/// Writes a byte for each sample in text order: the length of the run that it begins, as listed in
/// RunFiles, or zero for a follower.
///
/// I/O:    A sort of the heads, and a read of the marks.
/// Memory: All that the budget has left.
void write_run_lengths(const RankedSample& sample, const PairFile& heads, std::uint64_t pass_items,
                       const File& run_lengths, Workspace& workspace, const Progress& progress);

}  // namespace exsa
