#pragma once

#include <cstdint>
#include <functional>

#include "analysis/count_range.h"
#include "index/stored_index.h"

namespace exsa {

struct SpectrumQuery {
  std::uint64_t k = 1;
  CountRange counts;
  std::uint64_t highest = 10000;  ///< All higher counts are pooled as `highest + 1`.
};

/// How many distinct k-mers occur `count` times.
struct SpectrumPoint {
  std::uint64_t count;
  std::uint64_t kmers;
};

/// Lists the counts that some k-mer has, in ascending order. On a both-strand index, a k-mer and
/// its reverse complement are one.
///
/// I/O:    One read of the LCP array and the breaks. Only palindromes, which take both strands and
///         an even k, need the suffix array.
/// Memory: 8 bytes for each count up to `highest`, for each thread.
void kmer_spectrum(const StoredIndex& index, const SpectrumQuery& query, Workspace& workspace,
                   const std::function<void(const SpectrumPoint&)>& visit);

}  // namespace exsa
